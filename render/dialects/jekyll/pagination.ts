/** jekyll-paginate: an `index.html` is repeated for each page of posts. */

import { posix } from 'node:path';
import { paginate } from '../../generators/pagination.js';
import { HOME } from '../../site/page.js';
import { toInteger } from '../../templates/liquid/values.js';
import { literal } from '../../text/data/data.js';
import { parentFolder } from '../../text/urls.js';
import type { JekyllConfig } from './config.js';
import type { JekyllPage } from './entry.js';
import { urlToOutput } from './permalinks.js';
import { textAt, valueAt } from './values.js';

/** The field that holds a page's paginator. No template can spell it as a name. */
export const PAGINATOR = '<paginator>';

export function withPaginators(
  pages: JekyllPage[],
  posts: JekyllPage[],
  { values, structure }: JekyllConfig,
): JekyllPage[] {
  const perPage = structure.plugins.includes('paginate') ? toInteger(valueAt(values, 'paginate')) : 0;
  const pattern = textAt(values, 'paginate_path').replace(/^\/?/, '/');
  const [template] = pages
    .filter(({ path }) => posix.basename(path) === HOME && pattern.startsWith(`/${parentFolder(path)}`))
    .sort((a, b) => b.path.length - a.path.length);
  if (!template || perPage <= 0) return pages;

  const shown = posts.filter(({ params }) => !valueAt(params, 'hidden'));
  const pathTo = (number: number): string =>
    number === 1 ? template.url : pattern.replace(':num', String(number));
  const copies = paginate(shown.length, perPage).map(({ number, start, end, previous, next }): JekyllPage => {
    const paginator = {
      page: number,
      per_page: perPage,
      posts: shown.slice(start, end).map(({ id }) => literal('page', id)),
      total_posts: shown.length,
      total_pages: Math.ceil(shown.length / perPage),
      previous_page: previous ?? null,
      previous_page_path: previous ? pathTo(previous) : null,
      next_page: next ?? null,
      next_page_path: next ? pathTo(next) : null,
    };
    const fields = { ...template.fields, [PAGINATOR]: paginator };
    if (number === 1) return { ...template, fields };
    const url = pathTo(number).replace(/\/?(index\.html)?$/, '/');
    return {
      ...template,
      id: `${template.id}#${number}`,
      url,
      output: urlToOutput(url, '.html'),
      fields: { ...fields, url, dir: url },
    };
  });
  return [...pages.filter((page) => page !== template), ...copies];
}
