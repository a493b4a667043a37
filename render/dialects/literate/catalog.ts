import { limitError } from '../../../common/limits.js';
import type { Diagnostic } from '../../../common/problem.js';
import { warning } from '../../../common/problem.js';
import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { type Fragment, findFragments, groupFragments, referencePattern } from '../../markup/code/docket.js';
import { formatByName } from '../../markup/code/languages.js';
import { classify } from '../../markup/code/lines.js';
import { createVisibilityTest, hidingRules } from '../../site/hidden-pages.js';
import type { Redirect } from '../../site/redirects-file.js';
import { decodeText, isBinary } from '../../text/encoding.js';
import { parentFolder, parseLocalLink } from '../../text/urls.js';
import { pageName } from './addresses.js';
import { detectFormat, isCandidate, isMinified, isReadme } from './selection.js';
import type { Selection } from './settings.js';
import { literateSettings } from './settings.js';

interface FileMetadata {
  path: string;
  shownAs?: 'code' | 'markdown';
  images?: string[];
  fragments?: Fragment[];
  diagnostics: Diagnostic[];
}

export interface Folder {
  folders: string[];
  files: string[];
  readme?: string;
}

export interface Catalog {
  shown: Map<string, 'code' | 'markdown'>;
  /** The folders, by path prefix: empty, or ending in a slash. */
  folders: Map<string, Folder>;
  /** The images that prose refers to. No other binary file is served. */
  images: Set<string>;
  sections: Map<string, Fragment[]>;
  diagnostics: Diagnostic[];
}

const IMAGE = /(?:\]\(|\]: +|src=["'])([^\s"'()<>[\]]{1,500}\.(?:png|jpe?g|gif|svg|webp|avif))\b/gi;

export const catalogIndex: MetadataIndex<Selection & { hiding: Redirect[] }, FileMetadata, Catalog> = {
  name: 'literate/catalog',
  matches: isCandidate,

  async extract({ path, size, read }, selection, limits) {
    if (size > limits.pageBytes) {
      const message = `left out: ${limitError(limits, 'pageBytes').message}`;
      return { path, diagnostics: formatByName(path) ? [warning(message, { path })] : [] };
    }
    const bytes = await read();
    const diagnostics: Diagnostic[] = [];
    const text = isBinary(bytes) ? undefined : decodeText(bytes, path, (each) => diagnostics.push(each));
    const kind = text === undefined ? undefined : detectFormat(path, text, selection);
    if (text === undefined || !kind || (kind !== 'markdown' && isMinified(text)))
      return { path, diagnostics: [] };

    const images = Array.from(text.matchAll(IMAGE)).flatMap(
      ([, href = '']) => parseLocalLink(path, href)?.path ?? [],
    );
    if (kind === 'markdown') return { path, shownAs: kind, images, diagnostics };
    // Highlighting is slow, so it is done here only for a file that may open a docket section.
    const header = new RegExp(
      `^[^\\w\\n]{1,80}${referencePattern(selection.brackets).source}[^\\w\\n]{0,8}$`,
      'm',
    );
    const fragments = header.test(text) ? findFragments(path, classify(text, kind), selection.brackets) : [];
    return { path, shownAs: 'code', images, fragments, diagnostics };
  },

  collect(all, { hiding }) {
    const isVisible = createVisibilityTest(hiding);
    const metadata = all.filter(({ path }) => isVisible(pageName(path)));
    const shown: Catalog['shown'] = new Map();
    const folders = new Map<string, Folder>([['', { folders: [], files: [] }]]);
    const folderAt = (prefix: string): Folder => {
      const folder = folders.get(prefix) ?? { folders: [], files: [] };
      if (!folders.has(prefix)) folderAt(parentFolder(prefix.slice(0, -1))).folders.push(prefix);
      folders.set(prefix, folder);
      return folder;
    };
    for (const { path, shownAs } of metadata) {
      if (!shownAs) continue;
      const folder = folderAt(parentFolder(path));
      shown.set(path, shownAs);
      if (isReadme(path) && !folder.readme) folder.readme = path;
      else folder.files.push(path);
    }
    return {
      shown,
      folders,
      images: new Set(metadata.flatMap(({ images = [] }) => images)),
      sections: groupFragments(metadata.flatMap(({ fragments = [] }) => fragments)),
      diagnostics: metadata.flatMap(({ diagnostics }) => diagnostics),
    };
  },
};

export async function loadCatalog(context: RoutingContext): Promise<Catalog> {
  const { selection, files } = await context.derive(literateSettings, null);
  const own = Object.values(files).flatMap((path) => (path ? `/${path.replace(/[^\w/]/g, '\\$&')}` : []));
  return context.index(catalogIndex, {
    ...selection,
    exclude: [...selection.exclude, ...own],
    hiding: await context.derive(hidingRules, null),
  });
}
