/** What is known of a page without rendering it. */

import { posix } from 'node:path';
import { type Diagnostic, type Limits, Problem, type Site, warning } from '../../engine/dialect.js';
import { type Dates, datesOfComments } from '../../markup/date-comments.js';
import { readDate } from '../../markup/dates.js';
import { isOn, lineOfKey, listOf, textOf } from '../../markup/fields.js';
import { type FrontMatter, splitFrontMatter } from '../../markup/front-matter.js';
import { markupFor, PAGE_PATTERN, SCHMALTZ } from '../../markup/registry.js';
import { schmaltzPrelude, withHeadExpanded } from '../../markup/schmaltz.js';
import { decodeText } from '../../markup/text.js';
import { decodePath, folderOf, isHidden } from '../../markup/urls.js';
import { settingsFile } from '../settings-file.js';

export interface PageFacts extends Dates {
  source: string;
  title: string;
  description?: string;
  authors: string[];
  tags: string[];
  draft?: boolean;
  /** The output that the front matter asks for, if it does. */
  claim?: string;
  aliases: string[];
  /** An error among them means that the page cannot be rendered. */
  diagnostics: Diagnostic[];
}

/** All that facts depend on, besides their page. */
export interface FactOptions {
  timeZone: string;
  schmaltzPrelude?: string;
}

export async function factOptionsOf(site: Site): Promise<FactOptions> {
  const { timeZone } = await site.derive(settingsFile, null);
  return { timeZone, schmaltzPrelude: await site.derive(schmaltzPrelude, null) };
}

export const isPageSource = (path: string): boolean => PAGE_PATTERN.test(path) && !isHidden(path);

const stemOf = (path: string): string => posix.basename(path).replace(PAGE_PATTERN, '');

export const isIndexSource = (path: string): boolean => isPageSource(path) && /^_?index$/i.test(stemOf(path));

export const isReadme = (path: string): boolean => /^readme$/i.test(stemOf(path));

/** Never fails on account of the page: what is wrong with it is among its diagnostics. */
export async function readFacts(
  source: string,
  bytes: Buffer,
  options: FactOptions,
  limits: Limits,
): Promise<PageFacts> {
  const diagnostics: Diagnostic[] = [];
  try {
    const typed = decodeText(bytes, source, (diagnostic) => diagnostics.push(diagnostic));
    const text = SCHMALTZ.test(source)
      ? await withHeadExpanded(source, typed, options.schmaltzPrelude, limits)
      : typed;
    const facts = await factsOf(splitFrontMatter(source, text), options.timeZone);
    return { ...facts, diagnostics: [...diagnostics, ...facts.diagnostics] };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return {
      source,
      title: stemOf(source),
      authors: [],
      tags: [],
      aliases: [],
      diagnostics: [error.toDiagnostic(source)],
    };
  }
}

export async function factsOf(frontMatter: FrontMatter, timeZone: string): Promise<PageFacts> {
  const { head, body } = frontMatter;
  const { path } = body;
  const markup = await markupFor(path);
  const values = { ...markup.fields?.(body), ...frontMatter.values };
  const diagnostics: Diagnostic[] = [];
  const warn = (key: string, message: string): undefined =>
    void diagnostics.push(warning(message, { path, line: lineOfKey(head, key) }));

  const date = (key: string): number | undefined => {
    const typed = textOf(values[key]);
    if (typed === undefined) return undefined;
    const reading = readDate(typed, timeZone) ?? { doubt: `"${typed}" is not a date, and is not used` };
    if (reading.doubt) warn(key, reading.doubt);
    return reading.time;
  };
  const output = (key: string, address: string): string | undefined =>
    outputAt(address) ?? warn(key, `"${address}" is not an address within the site, and is not used`);

  const pathKey = ['path', 'permalink', 'url'].find((key) => textOf(values[key])) ?? 'path';
  const [address, slug] = [textOf(values[pathKey]), textOf(values.slug)];
  // The slug of a folder's own page stands for the folder's name.
  const slugFolder = folderOf(isIndexSource(path) ? posix.dirname(path) : path);
  const claim = (address && output(pathKey, address)) ?? (slug && output('slug', slugFolder + slug));

  const stated = { created: date('date'), updated: date('updated') };
  const commented =
    stated.created === undefined
      ? datesOfComments(markup.comments(body), { path, timeZone }, (diagnostic) =>
          diagnostics.push(diagnostic),
        )
      : {};
  const nameDate = (): number | undefined => {
    const typed = /(?<!\d)\d{4}([-/])\d\d\1\d\d(?!\d)/.exec(`${stemOf(path)} ${address ?? ''} ${path}`)?.[0];
    const reading = typed ? readDate(typed, timeZone) : undefined;
    if (reading?.doubt) diagnostics.push(warning(reading.doubt, { path }));
    return reading?.time;
  };

  return {
    source: path,
    title: textOf(values.title) ?? markup.title(body) ?? titleOfFile(path),
    description: textOf(values.description),
    authors: listOf(values.authors ?? values.author),
    tags: listOf(values.tags, /,/),
    draft: isOn(values.draft) || undefined,
    created: stated.created ?? commented.created ?? nameDate(),
    updated: stated.updated ?? commented.updated,
    claim,
    aliases: listOf(values.aliases).flatMap((alias) => output('aliases', alias) ?? []),
    diagnostics,
  };
}

function titleOfFile(path: string): string {
  return isIndexSource(path) ? posix.basename(folderOf(path)) || 'Home' : stemOf(path);
}

/** `a/b.html` is that file; any other address is a folder. */
function outputAt(address: string): string | undefined {
  const path = (decodePath(address) ?? address)
    .split('/')
    .filter((name) => name !== '' && name !== '.')
    .join('/');
  if (isHidden(path) || /^[a-z]+:\/\/|[\\\p{Cc}]/iu.test(address) || /[\\\p{Cc}]/u.test(path))
    return undefined;
  return /\.html?$/i.test(path) ? path : `${path}${path && '/'}index.html`;
}

/** The output of a page. `hasIndex` says whether its folder has an `index` or `_index` source. */
export function outputOf({ source, claim }: Pick<PageFacts, 'source' | 'claim'>, hasIndex: boolean): string {
  const [folder, stem] = [folderOf(source), stemOf(source)];
  if (claim) return claim;
  if (folder === '' && stem === '404') return '404.html';
  return isIndexSource(source) || (isReadme(source) && !hasIndex)
    ? `${folder}index.html`
    : `${folder}${stem}/index.html`;
}
