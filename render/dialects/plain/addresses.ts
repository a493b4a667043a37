/** Which sources are pages, and the outputs that they go to. */

import { posix } from 'node:path';
import { once } from '../../../common/once.js';
import { PAGE_PATTERN } from '../../markup/registry.js';
import { addressToOutput, settleAddresses } from '../../site/addresses.js';
import { HOME, NOT_FOUND, type Page } from '../../site/page.js';
import type { Arranging } from '../../site/reader.js';
import type { SiteConfig } from '../../site/settings.js';
import { parentFolder } from '../../text/urls.js';

export const isPageSource = (path: string): boolean => PAGE_PATTERN.test(path);

export const fileStem = (path: string): string => posix.basename(path).replace(PAGE_PATTERN, '');

export const isIndexSource = (path: string): boolean =>
  isPageSource(path) && /^_?index$/i.test(fileStem(path));

export const isReadme = (path: string): boolean => /^readme$/i.test(fileStem(path));

/** The folder in whose listing a page is. A folder's own page is listed in the folder above. */
export const listedIn = (path: string): string =>
  parentFolder(isIndexSource(path) ? posix.dirname(path) : path);

/** The outputs of an alias. Hugo reads `old` and `./old` from the page's folder, and Zola from the root, so they are at both. */
export function aliasOutputs(source: string, alias: string): string[] {
  const isRelative = /^(\.\.?\/|[^/]+\/?$)/.test(alias);
  const readings = isRelative ? [posix.join(listedIn(source), alias), alias] : [alias];
  return readings.flatMap((address) => addressToOutput(address) ?? []);
}

/** The output that a page has from its file's name. `hasIndex` says whether its folder has an index file. */
export function outputOfSource(source: string, hasIndex: boolean): string {
  const folder = parentFolder(source);
  const stem = fileStem(source);
  if (folder === '' && stem === '404') return NOT_FOUND;
  const isFolderPage = isIndexSource(source) || (isReadme(source) && !hasIndex);
  return isFolderPage ? folder + HOME : `${folder}${stem}/${HOME}`;
}

/** A README is its folder's page only if no index file is beside it, published or not. */
export function place<P extends Page>(pages: P[], site: Arranging<SiteConfig>): P[] {
  const isIndexFile = (path: string): boolean =>
    /index/i.test(path) && (isIndexSource(path) || STATIC_INDEX.test(path));
  const indexed = once(() => new Set(site.paths.filter(isIndexFile).map(parentFolder)));
  const placed = pages.map((page) => {
    const { source = '', fallbackOutput, statesAddress } = page;
    const givesWay = fallbackOutput && !statesAddress && indexed().has(parentFolder(source));
    return givesWay ? { ...page, output: fallbackOutput } : page;
  });
  return settleAddresses(placed, '', site.report);
}

const STATIC_INDEX = /(^|\/)index\.html(\.schmaltz)?$/;
