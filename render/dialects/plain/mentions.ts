/** Finds the files that each page, layout and style sheet links to, which decides whether a draft's files are published. */

import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { decodeText } from '../../text/encoding.js';
import { isHidden, parseLocalLink } from '../../text/urls.js';
import { isPageSource } from './addresses.js';
import { LAYOUT } from './config.js';

/** Anything that could be the address of a file: text with an extension, after a bracket, a quote or a space. */
const FILE_LINK = /(?<=[("'=<\s}])[^\s"'()<>{}=]{1,500}\.\w{2,5}(?=[)"'>\s#?,]|$)/g;

const mentionIndex: MetadataIndex<null, [source: string, paths: string[]], Map<string, string[]>> = {
  name: 'plain/mentions',
  matches: (path) => !isHidden(path) && (isPageSource(path) || /\.(html?|css)$/i.test(path)),

  async extract({ path, size, read }, _, limits) {
    const text = size <= limits.pageBytes ? decodeText(await read(), path, () => {}) : '';
    const paths = (text.match(FILE_LINK) ?? []).flatMap((href) => parseLocalLink(path, href)?.path ?? []);
    // The layout is in every page, so what it links to counts as the site's own.
    return [path.toLowerCase() === LAYOUT ? '' : path, [...new Set(paths)]];
  },

  collect: (metadata) => new Map(metadata),
};

export const findMentions = (context: RoutingContext): Promise<Map<string, string[]>> =>
  context.index(mentionIndex, null);
