/** Reads one file into what the site knows of it. */

import { posix } from 'node:path';
import type { Limits } from '../../../common/limits.js';
import { type Diagnostic, warning } from '../../../common/problem.js';
import type { IndexedFile } from '../../contract/metadata-index.js';
import { markupFor } from '../../markup/registry.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import { type Hash, hashOf, isNil, isTruthy, Time, toText } from '../../templates/liquid/values.js';
import { decodeText, isBinary } from '../../text/encoding.js';
import { parentFolder } from '../../text/urls.js';
import { capitalise } from '../common/manual/terms.js';
import { DATED_NAME } from '../detection.js';
import {
  collectionSettings,
  documentUrl,
  escapePath,
  outputExtension,
  pageUrl,
  urlToOutput,
} from './permalinks.js';
import type { PluginName } from './plugin-list.js';
import { findDefaults, findPlace, type Place } from './selection.js';
import type { Structure } from './settings.js';
import { deepMerge, listTexts, type Stored, type StoredFields, storeFields } from './stored.js';
import { parseFrontMatter, splitSource } from './yaml.js';

export interface Entry {
  /** Its group and its path. The group is a collection's label, `PAGES` or `FILES`. */
  id: string;
  /** The file in the tree. */
  source: string;
  path: string;
  url: string;
  /** The output name. Absent for an entry of a collection that has no output. */
  name?: string;
  /** What templates can read of it, apart from its text. */
  fields: StoredFields;
  time?: number;
  /** True for a README, which is its folder's page only if nothing else is. */
  isStandIn?: boolean;
}

export const PAGES = '<pages>';
export const FILES = '<files>';
export const entryGroup = (id: string): string => id.slice(0, id.indexOf(':'));

const NEVER_TEXT = /\.(png|jpe?g|gif|webp|avif|ico|pdf|zip|gz|mp[34]|webm|woff2?|[ot]tf|eot)$/i;
/** jekyll-optional-front-matter leaves these alone. */
const PROJECT_FILES =
  /^(readme|licen[cs]e|copying|code_of_conduct|contributing|issue_template|pull_request_template)\.\w+$/i;
const OPENING_HEADING = /^\s*(?:#{1,3}[ \t]+(.+?)(?:[ \t]+#+)?|(.+)\n[-=]+[ \t]*)$/my;

/** A Markdown file without front matter can be several entries: a file, a page, and its folder's page. */
export async function readEntries(
  file: IndexedFile,
  structure: Structure,
  limits: Limits,
  report: (diagnostic: Diagnostic) => void,
): Promise<Entry[]> {
  const place = findPlace(file.path, structure) as Place;
  const { path, collection } = place;
  const bytes = NEVER_TEXT.test(path) || file.size > limits.pageBytes ? undefined : await file.read();
  const encodingWarnings: Diagnostic[] = [];
  const text =
    bytes && !isBinary(bytes) ? decodeText(bytes, file.path, (each) => encodingWarnings.push(each)) : '';
  const sections = splitSource(file.path, text);
  const isMarkdown = structure.markdownExtensions.includes(posix.extname(path).toLowerCase());
  const has = (plugin: PluginName): boolean => isMarkdown && structure.plugins.includes(plugin);
  if (!sections.head && collection !== 'posts' && (collection || !isMarkdown))
    return [staticEntry(file.path, place, structure)];

  for (const each of encodingWarnings) report(each);
  const fields = new Map([...findDefaults(structure, path, collection ?? 'pages')]);
  for (const [key, value] of parseFrontMatter(sections, structure.timeZone, report)) {
    const old = fields.get(key);
    fields.set(key, old instanceof Map && value instanceof Map ? deepMerge(old, value) : value);
  }
  if (fields.get('published') === false && !structure.showsUnpublished) return [];
  if (collection) return [documentEntry(file.path, place, fields, structure, report)];

  const [, marked, underlined] =
    (has('titles-from-headings') &&
      Object.assign(OPENING_HEADING, { lastIndex: 0 }).exec(sections.body.text)) ||
    [];
  const heading = marked ?? underlined;
  if (heading && isNil(fields.get('title')))
    fields.set('title', (await markupFor('a.md')).title({ path, text: `# ${heading}`, line: 1 }));
  const page = pageEntry(file.path, path, fields, structure);
  if (sections.head) return [page];
  const entries = [staticEntry(file.path, place, structure)];
  if (has('readme-index') && /(^|\/)readme\.\w+$/i.test(path)) {
    const index = pageEntry(
      file.path,
      path,
      new Map(fields).set('permalink', `/${escapePath(parentFolder(path))}`),
      structure,
    );
    entries.push({ ...index, id: `${index.id}#index`, isStandIn: true });
  }
  return has('optional-front-matter') && !PROJECT_FILES.test(posix.basename(path))
    ? [...entries, page]
    : entries;
}

function pageEntry(source: string, path: string, own: Hash, structure: Structure): Entry {
  const url = pageUrl(path, own, structure);
  const fields = new Map([
    ...own,
    ...hashOf({ dir: parentFolder(url), name: posix.basename(path), path: own.get('path') ?? path, url }),
  ]);
  return {
    id: `${PAGES}:${path}`,
    source,
    path,
    url,
    name: urlToOutput(url, outputExtension(path, structure)),
    fields: storeFields(fields),
  };
}

function documentEntry(
  source: string,
  place: Place,
  fields: Hash,
  structure: Structure,
  report: (diagnostic: Diagnostic) => void,
): Entry {
  const { path, collection, inner } = place;
  const { timeZone } = structure;
  const [, day, slug = posix.parse(inner).name] = DATED_NAME.exec(inner) ?? [];
  const stated = fields.get('date');
  const parsed = stated instanceof Time ? stated : parseTime(toText(stated), timeZone);
  if (stated && !parsed)
    report(warning(`"${toText(stated)}" is not a date, and is not used`, { path: source }));
  const time = (
    parsed ??
    parseTime(day?.replace(/^\d\d(?=-)/, (year) => (year < '69' ? '20' : '19') + year) ?? '', timeZone)
  )?.ms;
  const words = (key: string): string[] => {
    const value = fields.get(key);
    return typeof value === 'string' ? value.split(/\s+/).filter(Boolean) : listTexts(value);
  };
  const terms = (one: string, many: string): string[] =>
    isNil(fields.get(one)) ? words(many) : listTexts(fields.get(one));
  const above = path
    .slice(0, path.indexOf(`_${collection}/`))
    .split('/')
    .filter(Boolean);
  fields.set('categories', [
    ...new Set([...above, ...words('categories'), ...terms('category', 'categories')]),
  ]);
  fields.set('tags', terms('tag', 'tags'));
  fields.set('date', time === undefined ? null : new Time(time, timeZone));
  const title = slug
    .split('-')
    .map((word) => capitalise(word.toLowerCase()))
    .join(' ');
  for (const [key, value] of hashOf({ title, slug, ext: posix.extname(path), draft: false }))
    fields.set(key, fields.get(key) ?? value);
  const extension = outputExtension(path, structure);
  const url = documentUrl(place, fields, structure, extension);
  const id = posix.join(posix.dirname(url), toText(fields.get('slug')));
  const all = new Map(
    storeFields(
      new Map([
        ...fields,
        ...hashOf({
          url,
          id,
          path,
          relative_path: path,
          name: fields.get('name') ?? posix.basename(path),
          collection,
        }),
      ]),
    ),
  );
  if (time === undefined) all.set('date', { now: true });
  const name = hasOutput(structure, collection)
    ? urlToOutput(url, url.endsWith('/') ? '.html' : extension)
    : undefined;
  return { id: `${collection}:${path}`, source, path, url, name, time, fields: [...all] };
}

function staticEntry(source: string, place: Place, structure: Structure): Entry {
  const { path, collection } = place;
  const { name, base, ext } = posix.parse(path);
  const url = collection
    ? documentUrl(place, new Map(), structure, '').replace(/\/$/, '') + ext
    : `/${escapePath(path)}`;
  const own = hashOf({
    name: base,
    basename: name,
    extname: ext,
    path: collection ? path : `/${path}`,
    collection,
  });
  const fields = storeFields(new Map([...findDefaults(structure, path, collection), ...own]));
  const isWritten = !collection || hasOutput(structure, collection);
  return {
    id: `${FILES}:${path}`,
    source,
    path,
    url,
    name: isWritten ? urlToOutput(url, '') : undefined,
    fields: [...fields, ['modified_time', { now: true }]],
  };
}

const hasOutput = (structure: Structure, label: string | undefined): boolean =>
  isTruthy(collectionSettings(structure, label).get('output'));

export const readField = ({ fields }: Entry, key: string): Stored =>
  fields.find(([each]) => each === key)?.[1] ?? null;
