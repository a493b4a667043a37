/** What one file is to Jekyll: a page, a document of a collection, or a static file. */

import { posix } from 'node:path';
import { FETCHED_FOLDER } from '../../../common/fetched-folder.js';
import type { Diagnostic } from '../../../common/problem.js';
import type { StaticFile } from '../../site/page.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { timeData } from '../../templates/liquid/data.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { isNil, isTruthy } from '../../templates/liquid/values.js';
import { FILES, PAGES } from '../../templates/view.js';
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
import type { Entry, JekyllPage } from './entry.js';
import { documentUrl, escapePath, outputExtension, pageUrl, urlToOutput } from './permalinks.js';
import { asFolderIndex, isReadme } from './plugins/readme-index.js';
import { findHeadingTitle } from './plugins/titles.js';
import { findDefaults, findPlace, matchesPattern, type Place } from './selection.js';
import { listTexts, readStatedDate, textAt, textsAt, valueAt } from './values.js';
import { findUnreadDate, judgePage } from './withholding.js';
import { parseFrontMatter, splitSource } from './yaml.js';

const NEVER_TEXT = /\.(png|jpe?g|gif|webp|avif|ico|pdf|zip|gz|mp[34]|webm|woff2?|[ot]tf|eot)$/i;
/** jekyll-optional-front-matter leaves these alone. */
const PROJECT_FILES =
  /^(readme|licen[cs]e|copying|code_of_conduct|contributing|issue_template|pull_request_template)\.\w+$/i;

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
  if (!sections.head && collection !== 'posts' && (collection || !isMarkdown)) {
    const verdict = judgePage({ text, size: file.size, limits: file.limits, place, params: {} }, structure);
    return verdict.doubt
      ? { pages: [{ ...describePage(place, {}, structure), ...verdict }] }
      : { files: [describeFile(place, structure)] };
  }

  for (const each of encodingWarnings) file.report(each);
  const own = parseFrontMatter(sections, file.report);
  const stated = withDefaults(findDefaults(structure, path, collection ?? 'pages'), own ?? {});
  const verdict = judgePage(
    { text, size: file.size, limits: file.limits, place, params: stated, own },
    structure,
  );
  if (verdict.isWithheld || verdict.doubt)
    return { pages: [{ ...describePage(place, stated, structure), ...verdict }] };

  const heading = isMarkdown ? await findHeadingTitle(sections.body, stated, place, structure) : undefined;
  const params = heading ? mergeTables(stated, { title: heading.title }) : stated;
  const described = collection
    ? describeDocument(place, params, structure)
    : describePage(place, params, structure);
  const page = { ...described, losesHeading: heading?.isStripped };
  const unreadDate = collection && !own && !structure.showsFuture && findUnreadDate(sections.head, structure);
  if (unreadDate) page.notBefore = Math.max(unreadDate, page.notBefore ?? 0);
  return sections.head || collection ? { pages: [page] } : describeBareMarkdown(page, place, structure);
}

function describeBareMarkdown(page: JekyllPage, place: Place, structure: Structure): Described<JekyllPage> {
  const { plugins, pluginOptions, include } = structure;
  const isProjectFile =
    PROJECT_FILES.test(posix.basename(place.path)) &&
    !include.some((pattern) =>
      [place.path, posix.basename(place.path)].some((each) => matchesPattern(pattern, each)),
    );
  const isPage = plugins.includes('optional-front-matter') && !isProjectFile;
  const pages: JekyllPage[] = [];
  if (plugins.includes('readme-index') && isReadme(place.path, structure))
    pages.push({ ...asFolderIndex(page), id: `${page.id}#index`, isStandIn: true });
  if (isPage) pages.push(page);
  return { pages, files: isPage && pluginOptions.removesMarkdown ? [] : [describeFile(place, structure)] };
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

function describeDocument(place: Place, params: Table, structure: Structure): JekyllPage {
  const { source, path, collection, inner } = place;
  const [, day, nameSlug = posix.parse(inner).name] = DATED_NAME.exec(inner) ?? [];
  const time = readStatedDate(params, structure.timeZone)?.ms ?? readDayOfName(day, structure.timeZone);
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
    isWithheld: !structure.showsFuture && (time ?? 0) > (structure.statedTime ?? Infinity),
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

/** The day in a file's name, whose year may have two digits. */
function readDayOfName(day: string | undefined, timeZone: string): number | undefined {
  const fullDay = day?.replace(/^\d\d(?=-)/, (year) => (year < '69' ? '20' : '19') + year);
  return parseTime(fullDay ?? '', timeZone)?.ms;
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
