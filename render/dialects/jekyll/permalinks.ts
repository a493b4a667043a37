/** The address of each page, document and file. */

import { posix } from 'node:path';
import { asHash, type Hash, hashOf, Time, toText, type Value } from '../../templates/liquid/values.js';
import { slugify } from '../../text/slugify.js';
import { decodePath, encodePath, parentFolder } from '../../text/urls.js';
import { withoutExtension } from '../common/manual/model.js';
import type { Place } from './selection.js';
import type { Structure } from './settings.js';
import { dig, listTexts, restoreShared } from './stored.js';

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

export function pageUrl(path: string, fields: Hash, structure: Structure): string {
  const { dir, name } = posix.parse(path);
  const extension = outputExtension(path, structure);
  const usual = !isHtmlName(extension)
    ? '/:path/:basename:output_ext'
    : name === 'index'
      ? '/:path/'
      : `/:path/:basename${ending(structure)}`;
  const values = hashOf({ path: dir, basename: name, output_ext: extension });
  return fillUrl(toText(fields.get('permalink') || usual), (key) => values.get(key));
}

export function documentUrl(
  { collection, inner }: Place,
  fields: Hash,
  structure: Structure,
  extension: string,
): string {
  const usual =
    collection === 'posts'
      ? (STYLES.get(structure.permalink) ?? structure.permalink)
      : `/:collection/:path${ending(structure)}`;
  const template = toText(
    fields.get('permalink') || dig(collectionSettings(structure, collection), 'permalink') || usual,
  );
  const [slug, date] = [toText(fields.get('slug')), fields.get('date')];
  const categories = [...new Set(listTexts(fields.get('categories')).map((each) => each.toLowerCase()))];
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

export const collectionSettings = ({ collections }: Structure, label: string | undefined): Hash =>
  asHash(restoreShared(collections.find(([each]) => each === label)?.[1] ?? null));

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
