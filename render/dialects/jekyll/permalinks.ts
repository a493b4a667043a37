/** The address of each page, document and file. */

import { posix } from 'node:path';
import { toLiquid } from '../../templates/liquid/data.js';
import { hashOf, Time, toText, type Value } from '../../templates/liquid/values.js';
import { readKey, type Table } from '../../text/data/data.js';
import { slugify } from '../../text/slugify.js';
import { decodePath, encodePath, parentFolder, withoutExtension } from '../../text/urls.js';
import type { Structure } from './config.js';
import type { Place } from './selection.js';
import { textAt, textsAt, valueAt } from './values.js';

const STYLES = new Map([
  ['date', '/:categories/:year/:month/:day/:title:output_ext'],
  ['pretty', '/:categories/:year/:month/:day/:title/'],
  ['ordinal', '/:categories/:year/:y_day/:title:output_ext'],
  ['weekdate', '/:categories/:year/W:week/:short_day/:title:output_ext'],
  ['none', '/:categories/:title:output_ext'],
]);

const DATE_PARTS = new Map(
  Object.entries({
    ...{ year: '%Y', month: '%m', day: '%d', hour: '%H', minute: '%M', second: '%S', y_day: '%j' },
    ...{ i_day: '%-d', i_month: '%-m', short_month: '%b', long_month: '%B', short_year: '%y' },
    ...{ w_year: '%G', week: '%V', w_day: '%u', short_day: '%a', long_day: '%A' },
  }),
);

/** Pages and collections take the ending of the posts' permalink. */
const ending = ({ permalink }: Structure): string =>
  /(\/|:output_ext)$/.exec(STYLES.get(permalink) ?? permalink)?.[0] ?? '';

export function outputExtension(path: string, { markdownExtensions }: Structure): string {
  const extension = posix.extname(path);
  if (markdownExtensions.includes(extension.toLowerCase())) return '.html';
  return /^\.s[ac]ss$/i.test(extension) ? '.css' : extension;
}

export function pageUrl(path: string, fields: Table, structure: Structure): string {
  const { dir, name } = posix.parse(path);
  const extension = outputExtension(path, structure);
  const ofHtml = name === 'index' ? '/:path/' : `/:path/:basename${ending(structure)}`;
  const usual = isHtmlName(extension) ? ofHtml : '/:path/:basename:output_ext';
  const values = hashOf({ path: dir, basename: name, output_ext: extension });
  return fillUrl(toText(valueAt(fields, 'permalink') || usual), (key) => values.get(key));
}

export function documentUrl(
  { collection, inner }: Place,
  fields: Table,
  structure: Structure,
  extension: string,
): string {
  const usual =
    collection === 'posts'
      ? (STYLES.get(structure.permalink) ?? structure.permalink)
      : `/:collection/:path${ending(structure)}`;
  const template = toText(
    valueAt(fields, 'permalink') ||
      valueAt(readKey(structure.collections, collection ?? ''), 'permalink') ||
      usual,
  );
  const slug = textAt(fields, 'slug');
  const date = toLiquid(fields.date, structure.timeZone);
  const categories = [...new Set(textsAt(fields, 'categories').map((each) => each.toLowerCase()))];
  const values = hashOf({
    collection,
    path: withoutExtension(inner),
    name: slugify(posix.parse(inner).name),
    title: slugify(slug, 'pretty', { keepsCase: true }),
    slug: slugify(slug),
    categories: categories.join('/'),
    slugified_categories: categories.map((each) => slugify(each)).join('/'),
    output_ext: extension,
  });
  return fillUrl(STYLES.get(template) ?? template, (key) => {
    const pattern = DATE_PARTS.get(key);
    return pattern ? (date instanceof Time ? date.format(pattern) : '') : values.get(key);
  });
}

function fillUrl(template: string, read: (key: string) => Value): string {
  const filled = template.replace(/:([a-z_]*[a-z])/g, (raw, key) => {
    const value = read(key);
    return value === undefined ? raw : escapePath(toText(value));
  });
  return `/${filled}`.replaceAll('..', '/').replaceAll('./', '').replace(/\/+/g, '/');
}

export const escapePath = (path: string): string => path.replace(/[^\w!$&'()*+,./:;=@~-]+/g, encodePath);

export const isHtmlName = (name: string): boolean => /\.x?html?$/i.test(name);

/** The output that a URL is written to. */
export function urlToOutput(url: string, extension: string): string {
  const path = (decodePath(url) ?? url).replace(/^\/+/, '');
  if (path === parentFolder(path)) return `${path}index${extension || '.html'}`;
  return path.endsWith(extension) ? path : path + extension;
}
