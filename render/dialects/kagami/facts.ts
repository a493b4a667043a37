import { posix } from 'node:path';
import type { Diagnostic, Survey } from '../../engine/dialect.js';
import { type Dates, datesOfComments } from '../../markup/date-comments.js';
import { decodeText } from '../../markup/text.js';
import { folderOf, isHidden } from '../../markup/urls.js';
import { commentsOf, titleOf } from './markdown.js';

export const SOURCES = '.src/';

export interface PageFacts extends Dates {
  source: string;
  title: string;
}

export type DatedPage = PageFacts & { created: number };

export interface Catalog {
  /** By folder: the pages that its index lists, newest first. */
  indexes: Map<string, DatedPage[]>;
  pages: number;
  diagnostics: Diagnostic[];
}

export const isPageSource = (path: string): boolean =>
  path.startsWith(SOURCES) && /\.md$/i.test(path) && !isHidden(path.slice(SOURCES.length));

export const isIndexSource = (path: string): boolean => /\/index\.md$/i.test(path);

export const outputOf = (source: string): string => source.slice(SOURCES.length).replace(/\.md$/i, '.htm');

export function factsOf(
  source: string,
  text: string,
  timeZone: string,
  report: (diagnostic: Diagnostic) => void,
): PageFacts {
  return {
    source,
    title: titleOf(text) ?? posix.parse(source).name,
    ...datesOfComments(commentsOf({ path: source, text, line: 1 }), { path: source, timeZone }, report),
  };
}

export const catalogSurvey: Survey<
  { timeZone: string },
  { page: PageFacts; diagnostics: Diagnostic[] },
  Catalog
> = {
  name: 'kagami/catalog',
  matches: isPageSource,

  async fact({ path, read }, { timeZone }) {
    const diagnostics: Diagnostic[] = [];
    const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
    return { page: factsOf(path, decodeText(await read(), path, report), timeZone, report), diagnostics };
  },

  collect(facts) {
    const pages = facts.map(({ page }) => page);
    const indexes = new Map(
      pages
        .filter(({ source }) => isIndexSource(source))
        .map(({ source }) => [folderOf(source), [] as DatedPage[]]),
    );
    const dated = pages.filter(
      (page): page is DatedPage => page.created !== undefined && !isIndexSource(page.source),
    );
    for (const page of dated.sort((a, b) => b.created - a.created))
      indexes.get(folderOf(page.source))?.push(page);
    return { indexes, pages: pages.length, diagnostics: facts.flatMap(({ diagnostics }) => diagnostics) };
  },
};
