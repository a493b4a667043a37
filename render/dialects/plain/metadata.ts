/** A page's metadata: what is known of it without rendering it. */

import { posix } from 'node:path';
import type { Limits } from '../../../common/limits.js';
import type { Diagnostic } from '../../../common/problem.js';
import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { markupFor, PAGE_PATTERN, SCHMALTZ } from '../../markup/registry.js';
import { schmaltzPrelude, withHeadExpanded } from '../../markup/schmaltz/expand.js';
import { type Dates, parseDateComments } from '../../text/date-comments.js';
import { parseDate } from '../../text/dates.js';
import { decodeText } from '../../text/encoding.js';
import { asList, asText, findKeyLine, isTrue } from '../../text/fields.js';
import { type FrontMatter, splitFrontMatter } from '../../text/front-matter.js';
import { decodePath, isHidden, parentFolder } from '../../text/urls.js';
import { settingsFile } from '../common/settings-file.js';

export interface PageMetadata extends Dates {
  source: string;
  title: string;
  description?: string;
  authors: string[];
  tags: string[];
  draft?: boolean;
  /** The output name that the front matter asks for, if any. */
  claim?: string;
  aliases: string[];
  /** An error among them means that the page cannot be rendered. */
  diagnostics: Diagnostic[];
}

/** The site-wide settings that a page's metadata depends on. */
export interface MetadataOptions {
  timeZone: string;
  schmaltzPrelude?: string;
}

export async function loadMetadataOptions(context: RenderContext): Promise<MetadataOptions> {
  const { timeZone } = await context.derive(settingsFile, null);
  return { timeZone, schmaltzPrelude: await context.derive(schmaltzPrelude, null) };
}

export const isPageSource = (path: string): boolean => PAGE_PATTERN.test(path) && !isHidden(path);

const fileStem = (path: string): string => posix.basename(path).replace(PAGE_PATTERN, '');

export const isIndexSource = (path: string): boolean =>
  isPageSource(path) && /^_?index$/i.test(fileStem(path));

export const isReadme = (path: string): boolean => /^readme$/i.test(fileStem(path));

/** Reads a page's metadata. A broken page does not throw: its error is among the diagnostics. */
export async function readMetadata(
  source: string,
  bytes: Buffer,
  options: MetadataOptions,
  limits: Limits,
): Promise<PageMetadata> {
  const diagnostics: Diagnostic[] = [];
  try {
    const raw = decodeText(bytes, source, (diagnostic) => diagnostics.push(diagnostic));
    const text = SCHMALTZ.test(source)
      ? await withHeadExpanded(source, raw, options.schmaltzPrelude, limits)
      : raw;
    const metadata = await parseMetadata(splitFrontMatter(source, text), options.timeZone);
    return { ...metadata, diagnostics: [...diagnostics, ...metadata.diagnostics] };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return {
      source,
      title: fileStem(source),
      authors: [],
      tags: [],
      aliases: [],
      diagnostics: [error.toDiagnostic(source)],
    };
  }
}

export async function parseMetadata(frontMatter: FrontMatter, timeZone: string): Promise<PageMetadata> {
  const { head, body } = frontMatter;
  const { path } = body;
  const markup = await markupFor(path);
  const values = { ...markup.fields?.(body), ...frontMatter.values };
  const diagnostics: Diagnostic[] = [];
  const warn = (key: string, message: string): undefined =>
    void diagnostics.push(warning(message, { path, line: findKeyLine(head, key) }));

  const date = (key: string): number | undefined => {
    const raw = asText(values[key]);
    if (raw === undefined) return undefined;
    const parsed = parseDate(raw, timeZone) ?? { warning: `"${raw}" is not a date, and is not used` };
    if (parsed.warning) warn(key, parsed.warning);
    return parsed.time;
  };
  const output = (key: string, address: string): string | undefined =>
    addressToOutput(address) ?? warn(key, `"${address}" is not an address within the site, and is not used`);

  const pathKey = ['path', 'permalink', 'url'].find((key) => asText(values[key])) ?? 'path';
  const [address, slug] = [asText(values[pathKey]), asText(values.slug)];
  // The slug of a folder's own page stands for the folder's name.
  const slugFolder = parentFolder(isIndexSource(path) ? posix.dirname(path) : path);
  const claim = (address && output(pathKey, address)) ?? (slug && output('slug', slugFolder + slug));

  const stated = { created: date('date'), updated: date('updated') };
  const commented =
    stated.created === undefined
      ? parseDateComments(markup.comments(body), { path, timeZone }, (diagnostic) =>
          diagnostics.push(diagnostic),
        )
      : {};
  const nameDate = (): number | undefined => {
    const raw = /(?<!\d)\d{4}([-/])\d\d\1\d\d(?!\d)/.exec(`${fileStem(path)} ${address ?? ''} ${path}`)?.[0];
    const parsed = raw ? parseDate(raw, timeZone) : undefined;
    if (parsed?.warning) diagnostics.push(warning(parsed.warning, { path }));
    return parsed?.time;
  };

  return {
    source: path,
    title: asText(values.title) ?? markup.title(body) ?? titleFromPath(path),
    description: asText(values.description),
    authors: asList(values.authors ?? values.author),
    tags: asList(values.tags, /,/),
    draft: isTrue(values.draft) || undefined,
    created: stated.created ?? commented.created ?? nameDate(),
    updated: stated.updated ?? commented.updated,
    claim,
    aliases: asList(values.aliases).flatMap((alias) => output('aliases', alias) ?? []),
    diagnostics,
  };
}

function titleFromPath(path: string): string {
  return isIndexSource(path) ? posix.basename(parentFolder(path)) || 'Home' : fileStem(path);
}

/**
 * The output name for an address. `a/b.html` is that file, and any other address is a folder's `index.html`.
 */
function addressToOutput(address: string): string | undefined {
  const path = (decodePath(address) ?? address)
    .split('/')
    .filter((name) => name !== '' && name !== '.')
    .join('/');
  if (isHidden(path) || /^[a-z]+:\/\/|[\\\p{Cc}]/iu.test(address) || /[\\\p{Cc}]/u.test(path))
    return undefined;
  return /\.html?$/i.test(path) ? path : `${path}${path && '/'}index.html`;
}

/** The output of a page. `hasIndex` says whether its folder has an `index` or `_index` source. */
export function outputName(
  { source, claim }: Pick<PageMetadata, 'source' | 'claim'>,
  hasIndex: boolean,
): string {
  const [folder, stem] = [parentFolder(source), fileStem(source)];
  if (claim) return claim;
  if (folder === '' && stem === '404') return '404.html';
  return isIndexSource(source) || (isReadme(source) && !hasIndex)
    ? `${folder}index.html`
    : `${folder}${stem}/index.html`;
}

export interface Page extends PageMetadata {
  name: string;
  /** The source's folder. */
  folder: string;
  /** Whether the source is called `index` or `_index`. */
  isIndex: boolean;
  /** For a README: its output name if the folder also has an `index` page. */
  nameBesideIndex?: string;
  alternateOutput?: string;
}
