import { posix } from 'node:path';
import type { Diagnostic } from '../../../../common/problem.js';
import type { MetadataIndex } from '../../../contract/metadata-index.js';
import { createVisibilityTest } from '../../../site/hiding-rules.js';
import type { Redirect } from '../../../site/redirects-file.js';
import { type Dates, parseDateComments } from '../../../text/data/date-comments.js';
import { decodeText } from '../../../text/encoding.js';
import { isHidden, parentFolder } from '../../../text/urls.js';
import { findPageComments, findTitle } from './markdown.js';

export const SOURCES = '.src/';

export interface PageMetadata extends Dates {
  source: string;
  title: string;
}

export type DatedPage = PageMetadata & { created: number };

export interface Catalog {
  /** By folder: the pages that its index lists, newest first. */
  indexes: Map<string, DatedPage[]>;
  pages: number;
  diagnostics: Diagnostic[];
}

export const isPageSource = (path: string): boolean =>
  path.startsWith(SOURCES) && /\.md$/i.test(path) && !isHidden(path.slice(SOURCES.length));

export const isIndexSource = (path: string): boolean => /\/index\.md$/i.test(path);

export const outputName = (source: string): string => source.slice(SOURCES.length).replace(/\.md$/i, '.htm');

export function parseMetadata(
  source: string,
  text: string,
  timeZone: string,
  report: (diagnostic: Diagnostic) => void,
): PageMetadata {
  return {
    source,
    title: findTitle(text) ?? posix.parse(source).name,
    ...parseDateComments(
      findPageComments({ path: source, text, line: 1 }),
      { path: source, timeZone },
      report,
    ),
  };
}

export const catalogIndex: MetadataIndex<
  { timeZone: string; hiding: Redirect[] },
  { page: PageMetadata; diagnostics: Diagnostic[] },
  Catalog
> = {
  name: 'kagami/catalog',
  matches: isPageSource,

  async extract({ path, read }, { timeZone }) {
    const diagnostics: Diagnostic[] = [];
    const report = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
    return {
      page: parseMetadata(path, decodeText(await read(), path, report), timeZone, report),
      diagnostics,
    };
  },

  collect(metadata, { hiding }) {
    const isVisible = createVisibilityTest(hiding);
    const pages = metadata.map(({ page }) => page);
    const indexes = new Map(
      pages
        .filter(({ source }) => isIndexSource(source))
        .map(({ source }) => [parentFolder(source), [] as DatedPage[]]),
    );
    const dated = pages.filter(
      (page): page is DatedPage =>
        page.created !== undefined && !isIndexSource(page.source) && isVisible(outputName(page.source)),
    );
    for (const page of dated.sort((a, b) => b.created - a.created))
      indexes.get(parentFolder(page.source))?.push(page);
    return { indexes, pages: pages.length, diagnostics: metadata.flatMap(({ diagnostics }) => diagnostics) };
  },
};
