import { type Diagnostic, type Survey, warning } from '../../engine/dialect.js';
import { readDate } from '../../markup/dates.js';
import { splitMetadata } from '../../markup/phtml/metadata.js';
import { decodeText } from '../../markup/text.js';
import { encodePath } from '../../markup/urls.js';

export interface Page {
  source: string;
  title: string;
  created?: number;
  description?: string;
}

export interface Catalog {
  /** In name order. */
  pages: Page[];
  diagnostics: Diagnostic[];
}

/** A site is one flat folder of pages. */
export const isPageSource = (path: string, templates: string[]): boolean =>
  /^[^./][^/]*\.htm$/i.test(path) && !templates.includes(path);

export const slugOf = (source: string): string => source.slice(0, -'.htm'.length);
export const linkOf = (source: string, base = ''): string => `${base}${encodePath(slugOf(source))}/`;

export const catalogSurvey: Survey<
  { timeZone: string; templates: string[] },
  { page: Page; diagnostics: Diagnostic[] },
  Catalog
> = {
  name: 'vienna/catalog',
  matches: (path, { templates }) => isPageSource(path, templates),

  async fact({ path, read }, { timeZone }) {
    const diagnostics: Diagnostic[] = [];
    const { fields, lines } = splitMetadata(decodeText(await read(), path, (each) => diagnostics.push(each)));
    const { title, date, description } = fields;
    const reading = date
      ? (readDate(date, timeZone) ?? { doubt: `"${date}" is not a date, and is not used` })
      : {};
    if (reading.doubt) diagnostics.push(warning(reading.doubt, { path, line: lines.date }));
    return {
      page: { source: path, title: title || slugOf(path), created: reading.time, description },
      diagnostics,
    };
  },

  collect: (facts) => ({
    pages: facts.map(({ page }) => page),
    diagnostics: facts.flatMap(({ diagnostics }) => diagnostics),
  }),
};
