/** A page's metadata: what is known of it without rendering it. */

import type { Limits } from '../../../common/limits.js';
import type { Diagnostic } from '../../../common/problem.js';
import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { markupFor, SCHMALTZ } from '../../markup/registry.js';
import { schmaltzPrelude, withHeadExpanded } from '../../markup/schmaltz/expand.js';
import { settingsFile } from '../../site/settings-file.js';
import { parseDateComments } from '../../text/data/date-comments.js';
import type { ParsedDate } from '../../text/data/dates.js';
import { parseDate } from '../../text/data/dates.js';
import { asList, asText, findKeyLine, isTable, lowerCaseKeys } from '../../text/data/fields.js';
import { type FrontMatter, splitFrontMatter } from '../../text/data/front-matter.js';
import { decodeText } from '../../text/encoding.js';
import { addressToOutput, isDraft } from '../common/front-matter-keys.js';
import { aliasOutputs, fileStem, listedIn } from './addresses.js';
import { findOrder, listLinkedSources } from './listing-order.js';
import type { PageMetadata } from './page-types.js';
import { titleFromPath } from './titles.js';

/** The site-wide settings that a page's metadata depends on. */
export interface MetadataOptions {
  timeZone: string;
  schmaltzPrelude?: string;
}

export async function loadMetadataOptions(context: RenderContext): Promise<MetadataOptions> {
  const { timeZone } = await context.derive(settingsFile, null);
  return { timeZone, schmaltzPrelude: await context.derive(schmaltzPrelude, null) };
}

/** Reads a page's metadata. A broken page does not throw: its error is among the diagnostics. */
export async function readMetadata(
  source: string,
  bytes: Buffer,
  options: MetadataOptions,
  limits: Limits,
  doNotCache: () => void,
): Promise<PageMetadata> {
  const diagnostics: Diagnostic[] = [];
  try {
    const raw = decodeText(bytes, source, (diagnostic) => diagnostics.push(diagnostic));
    const text = SCHMALTZ.test(source)
      ? await withHeadExpanded(source, raw, options.schmaltzPrelude, limits, doNotCache)
      : raw;
    const metadata = await parseMetadata(splitFrontMatter(source, text), options.timeZone);
    return { ...metadata, diagnostics: [...diagnostics, ...metadata.diagnostics] };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return {
      source,
      title: titleFromPath(source),
      draft: isDraft(source, {}) || undefined,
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
  const diagnostics = [...frontMatter.diagnostics];
  const firstKey = (...keys: string[]): string =>
    keys.find((key) => asText(values[key])) ?? (keys[0] as string);
  const warn = (key: string, message: string): undefined =>
    void diagnostics.push(warning(message, { path, line: findKeyLine(head, key) }));

  const date = (key: string): ParsedDate => {
    const raw = asText(values[key]);
    if (raw === undefined) return {};
    const parsed = parseDate(raw, timeZone) ?? { warning: `"${raw}" is not a date, and is not used` };
    if (parsed.warning) warn(key, parsed.warning);
    return parsed;
  };
  const refuse = (key: string, address: string): undefined =>
    warn(key, `"${address}" is not an address within the site, and is not used`);
  const output = (key: string, address: string): string | undefined =>
    addressToOutput(address) ?? refuse(key, address);
  const aliasesAt = (key: string): string[] =>
    asList(values[key]).flatMap((alias) => {
      const names = aliasOutputs(path, alias);
      return names.length > 0 ? names : (refuse(key, alias) ?? []);
    });

  const pathKey = firstKey('path', 'permalink', 'url');
  const [address, slug] = [asText(values[pathKey]), asText(values.slug)];
  // The slug of a folder's own page stands for the folder's name.

  const claim = (address && output(pathKey, address)) ?? (slug && output('slug', listedIn(path) + slug));

  const created = date(firstKey('date', 'pubdate', 'publishdate'));
  const updated = date(firstKey('updated', 'lastmod', 'last_modified_at', 'modified'));
  const commented =
    created.time === undefined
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

  const heading = asText(values.title) ? undefined : markup.title(body);
  const taxonomies = isTable(values.taxonomies) ? lowerCaseKeys(values.taxonomies) : {};
  return {
    source: path,
    title: asText(values.title) ?? heading ?? titleFromPath(path),
    isTitleGuessed: heading ? true : undefined,
    description: asText(values[firstKey('description', 'summary', 'excerpt')]),
    authors: asList(values.authors ?? values.author),
    tags: [...new Set([...asList(values.tags, /,/), ...asList(taxonomies.tags, /,/)])],
    draft: isDraft(path, values) || undefined,
    order: findOrder(path, values),
    listed: path === 'SUMMARY.md' ? listLinkedSources(body) : undefined,
    created: created.time ?? commented.created ?? nameDate(),
    createdOffset: created.offset ?? commented.createdOffset,
    updated: updated.time ?? commented.updated,
    updatedOffset: updated.time === undefined ? commented.updatedOffset : updated.offset,
    claim,
    aliases: [...new Set(['aliases', 'redirect_from'].flatMap(aliasesAt))],
    diagnostics,
  };
}
