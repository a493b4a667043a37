import type { Diagnostic } from '../../../../common/problem.js';
import { warning } from '../../../../common/problem.js';
import type { MetadataIndex } from '../../../contract/metadata-index.js';
import { splitMetadata } from '../../../markup/phtml/metadata.js';
import { createVisibilityTest } from '../../../site/hiding-rules.js';
import type { Redirect } from '../../../site/redirects-file.js';
import { parseDate } from '../../../text/data/dates.js';
import { decodeText } from '../../../text/encoding.js';
import { encodePath } from '../../../text/urls.js';

export interface PageMetadata {
  source: string;
  title: string;
  created?: number;
  description?: string;
}

export interface Catalog {
  /** The pages, in name order. */
  pages: PageMetadata[];
  diagnostics: Diagnostic[];
}

/** Pages are the `.htm` files in the root folder, except the templates. */
export const isPageSource = (path: string, templates: string[]): boolean =>
  /^[^./][^/]*\.htm$/i.test(path) && !templates.includes(path);

export const pageSlug = (source: string): string => source.slice(0, -'.htm'.length);
export const pageUrl = (source: string, base = ''): string => `${base}${encodePath(pageSlug(source))}/`;

export const catalogIndex: MetadataIndex<
  { timeZone: string; templates: string[]; hiding: Redirect[] },
  { page: PageMetadata; diagnostics: Diagnostic[] },
  Catalog
> = {
  name: 'vienna/catalog',
  matches: (path, { templates }) => isPageSource(path, templates),

  async extract({ path, read }, { timeZone }) {
    const diagnostics: Diagnostic[] = [];
    const { fields, lines } = splitMetadata(decodeText(await read(), path, (each) => diagnostics.push(each)));
    const { title, date, description } = fields;
    const parsed = date
      ? (parseDate(date, timeZone) ?? { warning: `"${date}" is not a date, and is not used` })
      : {};
    if (parsed.warning) diagnostics.push(warning(parsed.warning, { path, line: lines.date }));
    return {
      page: { source: path, title: title || pageSlug(path), created: parsed.time, description },
      diagnostics,
    };
  },

  collect(metadata, { hiding }) {
    const isVisible = createVisibilityTest(hiding);
    return {
      pages: metadata
        .map(({ page }) => page)
        .filter(({ source }) => isVisible(`${pageSlug(source)}/index.html`)),
      diagnostics: metadata.flatMap(({ diagnostics }) => diagnostics),
    };
  },
};
