import { warning } from '../../../../common/problem.js';
import { splitMetadata } from '../../../markup/phtml/metadata.js';
import { HOME } from '../../../site/page.js';
import { readDate } from '../../../text/data/dates.js';
import { encodePath } from '../../../text/urls.js';
import { defineCatalog } from '../catalog.js';

/** Pages are the `.htm` files in the root folder, except the templates. */
export const isPageSource = (path: string, templates: string[] = []): boolean =>
  /^[^./][^/]*\.htm$/i.test(path) && !templates.includes(path);

export const pageSlug = (source: string): string => source.slice(0, -'.htm'.length);
export const pageUrl = (source: string, base = ''): string => `${base}${encodePath(pageSlug(source))}/`;

export const loadCatalog = defineCatalog('vienna', isPageSource, ({ path, text }, timeZone, report) => {
  const { fields, lines } = splitMetadata(text);
  const { title, date, description } = fields;
  const warn = (message: string): void => report(warning(message, { path, line: lines.date }));
  const published = date ? readDate(date, timeZone, warn) : undefined;
  return {
    source: path,
    output: `${pageSlug(path)}/${HOME}`,
    title: title || pageSlug(path),
    description,
    published,
  };
});
