/** Reads the front matter that means the same in every dialect. */

import { type Diagnostic, Problem, warning } from '../../common/problem.js';
import type { Reporter } from '../contract/rule.js';
import { markupFor } from '../markup/registry.js';
import { asList, asText, isFalse, isTable, isTrue } from '../text/data/data.js';
import { type PageDate, readDate } from '../text/data/dates.js';
import { type FrontMatter, splitFrontMatter, withoutFrontMatter } from '../text/data/front-matter.js';
import { findKeyLine } from '../text/data/parse.js';
import { decodeText } from '../text/encoding.js';
import { isHidden, parseLocalLink } from '../text/urls.js';
import type { Page } from './page.js';
import type { SourceFile } from './reader.js';

export const DRAFTS_FOLDER = /(^|\/)_drafts\//;

export const isMarkdown = (path: string): boolean => /\.(md|markdown|mdown|mkdn?)$/i.test(path);

/** A page's file, split into its front matter and its body. */
export interface SourcePage extends FrontMatter {
  path: string;
  /** Why the front matter cannot be read. The page then has no values and no text. */
  error?: Diagnostic;
  report: Reporter;
}

/** A broken page does not throw, so that it fails no other page. `expand` changes the text before it is split. */
export async function readSourcePage(
  { path, read, report }: Pick<SourceFile, 'path' | 'read' | 'report'>,
  expand?: (text: string) => Promise<string>,
  split = splitFrontMatter,
): Promise<SourcePage> {
  try {
    const text = decodeText(await read(), path, report);
    const frontMatter = split(path, expand ? await expand(text) : text);
    for (const diagnostic of frontMatter.diagnostics) report(diagnostic);
    return { ...frontMatter, path, report };
  } catch (thrown) {
    if (!(thrown instanceof Problem && thrown.isUserError)) throw thrown;
    const error = thrown.toDiagnostic(path);
    report(error);
    return { ...withoutFrontMatter(path, ''), path, report, error };
  }
}

/** The fields of a page that need no knowledge of its tool. */
export function describeCommon(page: SourcePage, timeZone = 'UTC'): Omit<Page, 'output' | 'title'> {
  const { path, params, values, error } = page;
  // Material for MkDocs has both dates under one key.
  const dates = isTable(values.date)
    ? { ...page, values: { date: values.date.created, updated: values.date.updated } }
    : page;
  const authors = asList(values.authors ?? values.author);
  return {
    source: path,
    params,
    error,
    description: asText(values[firstKey(page, 'description', 'summary', 'excerpt')]),
    authors: authors.length > 0 ? authors : undefined,
    published: dateAt(dates, timeZone, 'date', 'pubdate', 'publishdate'),
    updated: dateAt(dates, timeZone, 'updated', 'lastmod', 'last_modified_at', 'modified'),
  };
}

/** The `title` key, or else the text of the first `h1`, or of a heading that opens the page. */
export const findTitle = async ({ values, body }: SourcePage): Promise<string | undefined> =>
  asText(values.title) ?? (await markupFor('a.md')).title(body);

/** Each of these is some generator's way to say it. */
export const isDraft = ({ path, values }: SourcePage): boolean =>
  DRAFTS_FOLDER.test(path) ||
  isTrue(values.draft) ||
  isFalse(values.published) ||
  isFalse(values.publish) ||
  /^draft$/i.test(asText(values.status) ?? '');

/** The first of some keys that has a value. Without one, it is the first key. */
export const firstKey = ({ values }: SourcePage, ...keys: [string, ...string[]]): string =>
  keys.find((key) => asText(values[key])) ?? keys[0];

export const warnOfKey = ({ path, head, report }: SourcePage, key: string, message: string): void =>
  report(warning(message, { path, line: findKeyLine(head, key) }));

function dateAt(page: SourcePage, timeZone: string, ...keys: [string, ...string[]]): PageDate | undefined {
  const key = firstKey(page, ...keys);
  const text = asText(page.values[key]);
  return text === undefined
    ? undefined
    : readDate(text, timeZone, (message) => warnOfKey(page, key, message));
}

/** Whether a path is below a folder, with no dot at the start of a name on the way. */
export const isShownBelow = (folder: string, path: string): boolean =>
  path.startsWith(folder) && !isHidden(path.slice(folder.length));

/** Whatever could be the name of a file, in a link, a shortcode or front matter. */
const FILE_NAME = /[^\s"'`()<>[\]=|]{1,200}\.[a-z\d]{2,5}\b/gi;

/** The paths that a page may refer to, found without parsing it. */
export function findFileNames({ path, head, body }: SourcePage): string[] {
  const names = `${head.text}\n${body.text}`.replace(/<!--.*?(-->|$)/gs, '').match(FILE_NAME) ?? [];
  return [...new Set(names.flatMap((name) => parseLocalLink(path, name)?.path ?? []))];
}
