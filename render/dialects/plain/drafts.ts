/** What an author means to keep back: drafts, and the files that belong to them alone. */

import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { decodeText } from '../../text/encoding.js';
import { parentFolders, parseLocalLink } from '../../text/urls.js';
import { DRAFTS_FOLDER } from '../common/front-matter-keys.js';
import { fileStem, isPageSource } from './addresses.js';
import type { Page } from './page-types.js';

/** Anything that could be the address of a file in a page, a layout or a style sheet. */
const FILE_LINK = /(?<=[("'=<\s}])[^\s"'()<>{}=]{1,500}\.\w{2,5}(?=[)"'>\s#?,]|$)/g;

/** The folders in which drafts keep their files: that of an `index.md`, or `a/` and `a.assets/` beside `a.md`. */
export function draftFolders(drafts: Page[]): Set<string> {
  const folders = drafts.flatMap(({ source, folder, isIndex }) =>
    isIndex ? folder : [`${folder}${fileStem(source)}/`, `${folder}${fileStem(source)}.assets/`],
  );
  return new Set(folders);
}

/** For each file, the sources that mention it. It is built only when a file in a draft's folder is asked for. */
const mentionIndex: MetadataIndex<null, { source: string; files: string[] }, Map<string, string[]>> = {
  name: 'plain/mentions',
  matches: (path) => isPageSource(path) || /\.(html?|css)$/i.test(path),

  async extract({ path, size, read }, _, limits) {
    const text = size <= limits.pageBytes ? decodeText(await read(), path, () => {}) : '';
    const files = (text.match(FILE_LINK) ?? []).flatMap((href) => parseLocalLink(path, href)?.path ?? []);
    return { source: path, files: [...new Set(files)] };
  },

  collect(metadata) {
    const mentions = new Map<string, string[]>();
    for (const { source, files } of metadata)
      for (const file of files) if (!mentions.get(file)?.push(source)) mentions.set(file, [source]);
    return mentions;
  },
};

export interface Drafts {
  sources: Set<string>;
  /** The drafts' folders that hold no published page. */
  folders: Set<string>;
}

/** Whether a static file is in a draft's folder, and nothing that is published mentions it. */
export async function belongsToDraft(
  context: RoutingContext,
  { sources, folders }: Drafts,
  path: string,
): Promise<boolean> {
  const isInDraftFolder = (file: string): boolean =>
    DRAFTS_FOLDER.test(file) || parentFolders(file).some((folder) => folders.has(folder));
  if (!isInDraftFolder(path)) return false;
  const mentions = (await context.index(mentionIndex, null)).get(path) ?? [];
  return mentions.every((source) => sources.has(source) || isInDraftFolder(source));
}
