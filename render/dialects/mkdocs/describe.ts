/** What a file is to MkDocs, and which pages its plugins keep back. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { describeCommon, findFileNames, findTitle, isMarkdown, readSourcePage } from '../../site/metadata.js';
import type { Page } from '../../site/page.js';
import { HOME } from '../../site/page.js';
import type { Arranging, Described, SourceFile } from '../../site/reader.js';
import type { Table } from '../../text/data/data.js';
import {
  asList,
  asText,
  dig,
  isFalse,
  isTrue,
  lowerCaseKeys,
  mergeTables,
  readKey,
  tableOf,
  textOf,
} from '../../text/data/data.js';
import type { FrontMatter } from '../../text/data/front-matter.js';
import { splitFrontMatter } from '../../text/data/front-matter.js';
import { lineCounter } from '../../text/lines.js';
import { parentFolder, parentFolders } from '../../text/urls.js';
import { titleFromName } from './arrange.js';
import type { MkDocsConfig } from './config.js';
import { pageOutput } from './config.js';
import type { Filters } from './plugins.js';
import { applyCriticMarks, withoutConditions } from './preprocess.js';
import { matchesShellGlob } from './selection.js';

type Structure = MkDocsConfig['structure'];

/** MultiMarkdown's meta-data: lines of `Key: value` at the very start, each of which may go on in indented lines. */
const META_LINES = /^(?: {0,3}[\w-]+:.*(?:\n|$)(?:(?: {4}|\t)\s*\S.*(?:\n|$))*)+/;
/** The files that pages do not name, and that a site needs all the same. */
const THEME_FILE = /\.(css|html?|js|mjs|json|txt|xml|ico|woff2?|[ot]tf)$|^[^.]*$/i;

export async function describe(
  file: SourceFile,
  { root, hasFolderUrls, filters, hasMacros, critic, timeZone }: Structure,
): Promise<Described> {
  const { path: source } = file;
  const path = source.slice(root.length);
  if (posix.basename(path) === filters.metaFile) return { pages: [await describeMetaFile(file)] };
  if (!isMarkdown(path))
    return {
      files: [{ source, output: path, needsMention: filters.dropsUnusedFiles && !THEME_FILE.test(path) }],
    };

  const written = await readSourcePage(file, undefined, splitMetaData);
  const text = hasMacros ? withoutConditions(written.body, () => {}) : written.body.text;
  const shown = {
    ...written,
    body: { ...written.body, text: critic ? applyCriticMarks(text, critic) : text },
  };
  const output = pageOutput(path, hasFolderUrls);
  const named = output === HOME ? 'Home' : titleFromName(posix.parse(path).name);
  const page = { ...describeCommon(written, timeZone), output, title: (await findTitle(shown)) ?? named };
  return { pages: [{ ...page, linkedPaths: filters.dropsUnusedFiles ? findFileNames(shown) : undefined }] };
}

/** A file of defaults is no page, but it is described as a withheld one so that `complete` gets its values. */
async function describeMetaFile(file: SourceFile): Promise<Page> {
  const asFrontMatter = async (text: string): Promise<string> =>
    `---\n${text.replace(/^(---|\.\.\.)\s*$/gm, '').trim()}\n---\n`;
  const { params, error, diagnostics } = await readSourcePage(file, asFrontMatter);
  return {
    source: file.path,
    output: '',
    title: '',
    isWithheld: true,
    params,
    error: error ?? diagnostics[0],
  };
}

export function splitMetaData(path: string, text: string): FrontMatter {
  const written = META_LINES.exec(text)?.[0];
  if (!written) return splitFrontMatter(path, text);
  const lines = written.replace(/\n(?: {4}|\t)\s*/g, ' ').matchAll(/^ *([\w-]+):(.*)/gm);
  const params = tableOf(Array.from(lines, ([, key = '', value = '']) => [key.toLowerCase(), value.trim()]));
  const body = { path, text: text.slice(written.length), line: lineCounter(text)(written.length) };
  return { params, values: params, head: { path, text: written, line: 1 }, body, diagnostics: [] };
}

export function complete(
  { pages, files }: Required<Described>,
  { config, paths, report }: Arranging<MkDocsConfig>,
): Required<Described> {
  const { root, filters } = config.structure;
  const isMetaFile = ({ source = '' }: Page): boolean => posix.basename(source) === filters.metaFile;
  const defaults = new Map(pages.filter(isMetaFile).map((each) => [parentFolder(each.source ?? ''), each]));
  const indexed = new Set(
    paths.filter((path) => /(^|\/)index\.(md|markdown|html)$/.test(path)).map(parentFolder),
  );

  const completed = pages
    .filter((page) => !isMetaFile(page))
    .map((page): Page => {
      const source = page.source as string;
      if (/(^|\/)README\.\w+$/.test(source) && indexed.has(parentFolder(source))) {
        report(
          warning('the README is left out, as MkDocs leaves it out beside an index', {
            path: source,
          }),
        );
        return { ...page, isWithheld: true };
      }
      const above =
        defaults.size > 0
          ? ['', ...parentFolders(source)].flatMap((folder) => defaults.get(folder) ?? [])
          : [];
      const broken = above.find(({ error }) => error);
      if (broken)
        return {
          ...page,
          doubt: {
            message:
              'this file is not valid YAML, and may mark drafts, so the pages below it are not published',
            location: { path: broken.source },
          },
        };
      const values = [...above, page].reduce<Table>(
        (merged, { params }) => mergeTables(merged, lowerCaseKeys(params)),
        {},
      );
      return { ...page, ...applyFilters(page, source.slice(root.length), values, filters) };
    });
  return { pages: completed, files };
}

function applyFilters({ published }: Page, path: string, values: Table, filters: Filters): Partial<Page> {
  const blog = filters.blogs.find(({ folder }) => path.startsWith(folder));
  const hidesDrafts = blog !== undefined && !blog.showsDrafts;
  const isDraft = asText(values.draft) !== undefined && !isFalse(values.draft);
  const isUnsearched =
    isTrue(dig(values, 'search.exclude')) ||
    filters.unsearched.some((glob) => matchesShellGlob(glob, path) || glob === posix.basename(path));
  const tags = asList(readKey(values, filters.tagKey ?? 'tags'));
  const isChosen = !filters.isOptIn || /^(true|published|hidden)$/i.test(textOf(values.publish));
  const isFiltered = !isChosen || tags.some((tag) => filters.tags.includes(tag));
  const isWithheld = (hidesDrafts && isDraft) || isFiltered;
  const doubt = isWithheld ? undefined : findDoubt(values, isDraft && !blog, filters);
  return {
    isWithheld,
    doubt: doubt ? { message: doubt } : undefined,
    notBefore: hidesDrafts && blog.waitsForDate && !isFalse(values.draft) ? published?.time : undefined,
    leftOutOf: isUnsearched ? ['search'] : undefined,
  };
}

function findDoubt(values: Table, isDraft: boolean, { encrypts, unknownCode }: Filters): string | undefined {
  const hasPassword =
    'password' in values
      ? values.password !== ''
      : 'level' in values || 'use_secret' in values || encrypts === 'all';
  if (encrypts && hasPassword) return 'encryptcontent would have encrypted the page';
  const isMarked =
    isDraft ||
    asText(values.password) ||
    isTrue(values.private) ||
    /^(false|no|draft)$/i.test(textOf(values.publish)) ||
    isFalse(values.published);
  return unknownCode && isMarked
    ? `the front matter may tell ${unknownCode}, or other code that is not run, to keep the page back`
    : undefined;
}
