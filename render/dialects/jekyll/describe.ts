/** What one file is to Jekyll: a page, a document of a collection, or a static file. */

import { posix } from 'node:path';
import { FETCHED_FOLDER } from '../../../common/fetched-folder.js';
import { type Diagnostic, warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import { markupFor } from '../../markup/registry.js';
import type { Page, Resource, StaticFile } from '../../site/page.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { timeData, toLiquid } from '../../templates/liquid/data.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { isNil, isTruthy, Time, toText } from '../../templates/liquid/values.js';
import { FILES, PAGES, type PageId } from '../../templates/view.js';
import {
  type Data,
  entriesOf,
  isTable,
  literal,
  mergeTables,
  readKey,
  type Table,
  tableOf,
} from '../../text/data/data.js';
import { decodeText, isBinary } from '../../text/encoding.js';
import { capitalise } from '../../text/slugify.js';
import { parentFolder } from '../../text/urls.js';
import { DATED_NAME } from '../detection.js';
import type { Structure } from './config.js';
import { documentUrl, escapePath, outputExtension, pageUrl, urlToOutput } from './permalinks.js';
import type { PluginName } from './plugin-list.js';
import { findDefaults, findPlace, type Place } from './selection.js';
import { listTexts, textAt, textsAt, valueAt } from './values.js';
import { parseFrontMatter, splitSource } from './yaml.js';

/** What Jekyll's pages, documents and static files all have. */
export interface Entry extends Pick<Resource, 'output'> {
  id: PageId;
  source: string;
  /** From the site's source folder, or from the theme's root. */
  path: string;
  url: string;
}

export type JekyllPage = Page & Entry & { params: Table; fields: Table };

const NEVER_TEXT = /\.(png|jpe?g|gif|webp|avif|ico|pdf|zip|gz|mp[34]|webm|woff2?|[ot]tf|eot)$/i;
/** jekyll-optional-front-matter leaves these alone. */
const PROJECT_FILES =
  /^(readme|licen[cs]e|copying|code_of_conduct|contributing|issue_template|pull_request_template)\.\w+$/i;
/** `# Title` down to the third level, or an underlined line, at the very start of a text. */
const OPENING_HEADING = /^\s*(?:#{1,3}[ \t]+(.+?)(?:[ \t]+#+)?|(.+)\n[-=]+[ \t]*)(?=\n|$)/;

/** A theme's assets give way to the site's own. */
export async function describe(file: SourceFile, structure: Structure): Promise<Described<JekyllPage>> {
  const { pages = [], files = [] } = await describeOwn(file, structure);
  if (file.path.startsWith(FETCHED_FOLDER)) for (const each of [...pages, ...files]) each.isStandIn = true;
  return { pages, files };
}

/** A Markdown file without front matter can be three things: a file, a page, and its folder's page. */
async function describeOwn(file: SourceFile, structure: Structure): Promise<Described<JekyllPage>> {
  const place = findPlace(file.path, structure) as Place;
  const { source, path, collection } = place;
  const bytes = NEVER_TEXT.test(path) || file.size > file.limits.pageBytes ? undefined : await file.read();
  const encodingWarnings: Diagnostic[] = [];
  const text =
    bytes && !isBinary(bytes) ? decodeText(bytes, source, (each) => encodingWarnings.push(each)) : '';
  const sections = splitSource(source, text);
  const isMarkdown = structure.markdownExtensions.includes(posix.extname(path).toLowerCase());
  if (!sections.head && collection !== 'posts' && (collection || !isMarkdown))
    return { files: [describeFile(place, structure)] };

  for (const each of encodingWarnings) file.report(each);
  const params = withDefaults(
    findDefaults(structure, path, collection ?? 'pages'),
    parseFrontMatter(sections, file.report),
  );
  if (valueAt(params, 'published') === false && !structure.showsUnpublished)
    return { pages: [{ ...describePage(place, params, structure), isWithheld: true }] };
  if (collection) return { pages: [describeDocument(place, params, structure, file.report)] };

  const has = (plugin: PluginName): boolean => isMarkdown && structure.plugins.includes(plugin);
  const [, marked, heading = marked] =
    (has('titles-from-headings') && OPENING_HEADING.exec(sections.body.text)) || [];
  const title =
    heading &&
    isNil(valueAt(params, 'title')) &&
    (await markupFor('a.md')).title({ path, text: `# ${heading}`, line: 1 });
  const titled = title ? mergeTables(params, { title }) : params;
  const page = describePage(place, titled, structure);
  if (sections.head) return { pages: [page] };

  const pages: JekyllPage[] = [];
  if (has('readme-index') && /(^|\/)readme\.\w+$/i.test(path)) {
    const index = describePage(
      place,
      mergeTables(titled, { permalink: `/${escapePath(parentFolder(path))}` }),
      structure,
    );
    pages.push({ ...index, id: `${index.id}#index`, isStandIn: true });
  }
  if (has('optional-front-matter') && !PROJECT_FILES.test(posix.basename(path))) pages.push(page);
  return { pages, files: [describeFile(place, structure)] };
}

/** Unlike other merges, a key that the front matter leaves empty is empty, whatever its default. */
function withDefaults(defaults: Table, own: Table): Table {
  const merged = entriesOf(own).map(([key, value]): [string, Data] => {
    const usual = readKey(defaults, key);
    return [key, isTable(usual) && isTable(value) ? mergeTables(usual, value) : value];
  });
  return tableOf([...entriesOf(defaults), ...merged]);
}

function describePage({ source, path }: Place, params: Table, structure: Structure): JekyllPage {
  const url = pageUrl(path, params, structure);
  return {
    id: `${PAGES}:${path}`,
    source,
    path,
    url,
    output: urlToOutput(url, outputExtension(path, structure)),
    title: textAt(params, 'title'),
    redirectTo: findRedirect(params, structure),
    params,
    fields: { dir: parentFolder(url), name: posix.basename(path), path: params.path ?? path, url },
  };
}

function describeDocument(place: Place, params: Table, structure: Structure, report: Reporter): JekyllPage {
  const { source, path, collection, inner } = place;
  const [, day, nameSlug = posix.parse(inner).name] = DATED_NAME.exec(inner) ?? [];
  const time = findTime(params, day, structure.timeZone, (message) =>
    report(warning(message, { path: source })),
  );
  const terms = findTerms(place, params);
  const words = nameSlug.split('-').map((word) => capitalise(word.toLowerCase()));
  const fields: Table = {
    ...terms,
    date: time === undefined ? literal('now') : timeData(time),
    title: params.title ?? words.join(' '),
    slug: params.slug ?? nameSlug,
    ext: params.ext ?? posix.extname(path),
    draft: params.draft ?? false,
  };

  const extension = outputExtension(path, structure);
  const url = documentUrl(place, { ...params, ...fields }, structure, extension);
  const id = posix.join(posix.dirname(url), textAt(fields, 'slug'));
  const output = urlToOutput(url, url.endsWith('/') ? '.html' : extension);
  return {
    id: `${collection}:${path}`,
    source,
    path,
    url,
    output: hasOutput(structure, collection) ? output : '',
    title: textAt(fields, 'title'),
    published: time === undefined ? undefined : { time },
    // With `future: true`, a document is due from the start.
    notBefore: structure.showsFuture ? 0 : time,
    terms,
    redirectTo: findRedirect(params, structure),
    params,
    fields: {
      ...fields,
      url,
      id,
      path,
      relative_path: path,
      name: params.name ?? posix.basename(path),
      collection,
    },
  };
}

/** The `date` key, or else the day in the file's name, whose year may have two digits. */
function findTime(
  params: Table,
  day = '',
  timeZone: string,
  warn: (message: string) => void,
): number | undefined {
  const stated = toLiquid(params.date, timeZone);
  const parsed = stated instanceof Time ? stated : parseTime(toText(stated), timeZone);
  if (stated && !parsed) warn(`"${toText(stated)}" is not a date, and is not used`);
  const fullDay = day.replace(/^\d\d(?=-)/, (year) => (year < '69' ? '20' : '19') + year);
  return (parsed ?? parseTime(fullDay, timeZone))?.ms;
}

/** A plural key's text is split at spaces, and a singular key's is not. The folders above `_posts` are categories too. */
function findTerms({ path, collection }: Place, params: Table): Record<string, string[]> {
  const plural = (key: string): string[] => {
    const value = valueAt(params, key);
    return typeof value === 'string' ? value.split(/\s+/).filter(Boolean) : listTexts(value);
  };
  const above = path
    .slice(0, path.indexOf(`_${collection}/`))
    .split('/')
    .filter(Boolean);
  return {
    categories: [...new Set([...above, ...plural('categories'), ...textsAt(params, 'category')])],
    tags: isNil(valueAt(params, 'tag')) ? plural('tags') : textsAt(params, 'tag'),
  };
}

function describeFile(place: Place, structure: Structure): StaticFile & Entry {
  const { source, path, collection } = place;
  const { name, base, ext } = posix.parse(path);
  const url = collection
    ? documentUrl(place, {}, structure, '').replace(/\/$/, '') + ext
    : `/${escapePath(path)}`;
  return {
    id: `${FILES}:${path}`,
    source,
    path,
    url,
    output: !collection || hasOutput(structure, collection) ? urlToOutput(url, '') : '',
    params: findDefaults(structure, path, collection),
    fields: {
      name: base,
      basename: name,
      extname: ext,
      path: collection ? path : `/${path}`,
      collection: collection ?? null,
      modified_time: literal('now'),
    },
  };
}

function findRedirect(params: Table, { plugins }: Structure): string | undefined {
  const [to] = plugins.includes('redirect-from') ? textsAt(params, 'redirect_to') : [];
  return to ? escapeUri(to.replace(/^(?!https?:)\/*/i, '/')) : undefined;
}

const hasOutput = ({ collections }: Structure, label = ''): boolean =>
  isTruthy(valueAt(readKey(collections, label), 'output'));
