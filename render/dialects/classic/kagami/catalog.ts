import { posix } from 'node:path';
import type { Reporter } from '../../../contract/rule.js';
import { perLibrary } from '../../../site/library.js';
import { isShownBelow } from '../../../site/metadata.js';
import { parseDateComments } from '../../../text/data/date-comments.js';
import type { SourceText } from '../../../text/source-text.js';
import { parentFolder } from '../../../text/urls.js';
import { type Catalog, type ClassicPage, datedPages, defineCatalog } from '../catalog.js';
import { findPageComments, findTitle } from './markdown.js';

export const SOURCES = '.src/';

export const isPageSource = (path: string): boolean => isShownBelow(SOURCES, path) && /\.md$/i.test(path);

export const isIndexSource = (path: string): boolean => /\/index\.md$/i.test(path);

export const outputName = (source: string): string => source.slice(SOURCES.length).replace(/\.md$/i, '.htm');

export function describePage(source: SourceText, timeZone: string, report: Reporter): ClassicPage {
  const { path, text } = source;
  const dates = parseDateComments(findPageComments(source), { path, timeZone }, report);
  return {
    source: path,
    output: outputName(path),
    title: findTitle(text) ?? posix.parse(path).name,
    ...dates,
  };
}

export const loadCatalog = defineCatalog('kagami', isPageSource, describePage);

/** By folder that has an `index.md`, the pages that it lists, newest first. */
export const indexesOf = perLibrary(({ pages, listed }: Catalog): Map<string, ClassicPage[]> => {
  const sources = Array.from(pages.values(), ({ source }) => source);
  const indexes = new Map(
    sources.filter(isIndexSource).map((source) => [parentFolder(source), [] as ClassicPage[]]),
  );
  for (const page of datedPages(listed))
    if (!isIndexSource(page.source)) indexes.get(parentFolder(page.source))?.push(page);
  return indexes;
});
