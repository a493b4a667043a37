/** Which sources are pages, and the outputs that they go to. */
import { posix } from 'node:path';
import { PAGE_PATTERN } from '../../markup/registry.js';
import { isHidden, parentFolder } from '../../text/urls.js';
import { addressToOutput } from '../common/front-matter-keys.js';

export const isPageSource = (path: string): boolean => PAGE_PATTERN.test(path) && !isHidden(path);

export const fileStem = (path: string): string => posix.basename(path).replace(PAGE_PATTERN, '');

export const isIndexSource = (path: string): boolean =>
  isPageSource(path) && /^_?index$/i.test(fileStem(path));

export const isReadme = (path: string): boolean => /^readme$/i.test(fileStem(path));

/** Whether a file takes its folder's address, so that a README beside it needs one of its own. */
export const isFolderIndex = (path: string): boolean =>
  isIndexSource(path) || /(^|\/)index\.html(\.schmaltz)?$/.test(path);

/** The folder in whose listing a page is. A folder's own page is listed in the folder above. */
export const listedIn = (path: string): string =>
  parentFolder(isIndexSource(path) ? posix.dirname(path) : path);

/** The outputs of an alias. Hugo reads `old` and `./old` from the page's folder, and Zola from the root, so they are at both. */
export function aliasOutputs(source: string, alias: string): string[] {
  const isRelative = /^(\.\.?\/|[^/]+\/?$)/.test(alias);
  const readings = isRelative ? [posix.join(listedIn(source), alias), alias] : [alias];
  return readings.flatMap((address) => addressToOutput(address) ?? []);
}

/** The output of a page. `hasIndex` says whether its folder has an index file. */
export function outputName({ source, claim }: { source: string; claim?: string }, hasIndex: boolean): string {
  const [folder, stem] = [parentFolder(source), fileStem(source)];
  if (claim) return claim;
  if (folder === '' && stem === '404') return '404.html';
  return isIndexSource(source) || (isReadme(source) && !hasIndex)
    ? `${folder}index.html`
    : `${folder}${stem}/index.html`;
}
