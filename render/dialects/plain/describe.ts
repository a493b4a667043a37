/** What is known of a plain site's file without rendering it. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { alternateOutputName, markupFor, SCHMALTZ } from '../../markup/registry.js';
import { withHeadExpanded } from '../../markup/schmaltz/expand.js';
import { addressToOutput } from '../../site/addresses.js';
import {
  DRAFTS_FOLDER,
  describeCommon,
  firstKey,
  isDraft,
  readSourcePage,
  type SourcePage,
  warnOfKey,
} from '../../site/metadata.js';
import type { Page } from '../../site/page.js';
import type { Described, SourceFile } from '../../site/reader.js';
import { asList, asText, lowerCaseKeys, type Table } from '../../text/data/data.js';
import { parseDateComments } from '../../text/data/date-comments.js';
import { type PageDate, readDate } from '../../text/data/dates.js';
import type { SourceText } from '../../text/source-text.js';
import { parentFolder, parseLocalLink } from '../../text/urls.js';
import {
  aliasOutputs,
  fileStem,
  isIndexSource,
  isPageSource,
  isReadme,
  listedIn,
  outputOfSource,
} from './addresses.js';
import type { PlainConfig } from './config.js';
import { titleFromPath } from './titles.js';

export interface PlainPage extends Page {
  /** True if the title is a heading's text. */
  isTitleGuessed?: boolean;
  /** For a root `SUMMARY.md`: the sources that it links to, in order. */
  summaryOrder?: string[];
}

/** `2024-05-01` or `2024/05/01`, anywhere in a path. */
const DAY_IN_PATH = /(?<!\d)\d{4}([-/])\d\d\1\d\d(?!\d)/;

export async function describe(
  file: SourceFile,
  structure: PlainConfig['structure'],
): Promise<Described<PlainPage>> {
  const { path, limits, doNotCache } = file;
  if (!isPageSource(path))
    return {
      files: [
        {
          source: path,
          output: path.replace(SCHMALTZ, ''),
          needsMention: DRAFTS_FOLDER.test(path) || undefined,
        },
      ],
    };

  const expand = (text: string): Promise<string> =>
    withHeadExpanded(path, text, structure.schmaltzPrelude, limits, doNotCache);
  const source = await readSourcePage(file, SCHMALTZ.test(path) ? expand : undefined);
  const output = alternateOutputName(path);
  return {
    pages: [await describePage(source, structure.timeZone)],
    files: output ? [{ source: path, output, isStandIn: true }] : undefined,
  };
}

export async function describePage(written: SourcePage, timeZone = 'UTC'): Promise<PlainPage> {
  const { path, body } = written;
  const markup = await markupFor(path);
  const values: Table = { ...markup.fields?.(body), ...written.values };
  const source = { ...written, values };
  const common = describeCommon(source, timeZone);

  const pathKey = firstKey(source, 'path', 'permalink', 'url');
  const address = asText(values[pathKey]);
  const slug = asText(values.slug);
  // The slug of a folder's own page stands for the folder's name.
  const stated =
    (address && toOutputs(source, pathKey, address)[0]) ??
    (slug && toOutputs(source, 'slug', listedIn(path) + slug)[0]);
  const aliases = ['aliases', 'redirect_from'].flatMap((key) =>
    asList(values[key]).flatMap((alias) => toOutputs(source, key, alias, aliasOutputs(path, alias))),
  );

  const commented = common.published
    ? {}
    : parseDateComments(markup.comments(body), { path, timeZone }, source.report);
  const heading = asText(values.title) ? undefined : markup.title(body);
  const tags = [...asList(values.tags, /,/), ...asList(lowerCaseKeys(values.taxonomies).tags, /,/)];
  const isWithheld = isDraft(source);
  return Object.assign(common, {
    output: stated ?? outputOfSource(path, false),
    statesAddress: stated ? true : undefined,
    fallbackOutput: stated || isReadme(path) ? outputOfSource(path, true) : undefined,
    aliases: aliases.length > 0 ? [...new Set(aliases)] : undefined,
    title: asText(values.title) ?? heading ?? titleFromPath(path),
    isTitleGuessed: heading ? true : undefined,
    terms: tags.length > 0 ? { tags: [...new Set(tags)] } : undefined,
    weight: findWeight(path, values),
    summaryOrder: path === 'SUMMARY.md' ? listLinkedPaths(body) : undefined,
    published: common.published ?? commented.published ?? dateInPath(source, address, timeZone),
    updated: common.updated ?? commented.updated,
    isWithheld: isWithheld || undefined,
    // A page that cannot be read may be a draft.
    attachmentFolders: isWithheld || source.error ? attachmentFolders(path) : undefined,
  });
}

/** The outputs of an address that a key gives. It warns if there are none. */
function toOutputs(
  source: SourcePage,
  key: string,
  address: string,
  outputs = [addressToOutput(address) ?? []].flat(),
): string[] {
  if (outputs.length === 0)
    warnOfKey(source, key, `"${address}" is not an address within the site, and is not used`);
  return outputs;
}

function dateInPath({ path, report }: SourcePage, address = '', timeZone: string): PageDate | undefined {
  const day = DAY_IN_PATH.exec(`${fileStem(path)} ${address} ${path}`)?.[0];
  return day ? readDate(day, timeZone, (message) => report(warning(message, { path }))) : undefined;
}

/** `weight`, or else the number that begins the page's name. */
function findWeight(path: string, values: Table): number | undefined {
  const name = isIndexSource(path) || isReadme(path) ? posix.basename(parentFolder(path)) : fileStem(path);
  const weight = Number(asText(values.weight) ?? numberPrefix(name));
  return Number.isFinite(weight) ? weight : undefined;
}

/** The `02` of `02-setup`. A date is not one. */
export const numberPrefix = (name: string): string | undefined =>
  /^\d{1,6}(?=[-_. ])(?!-\d\d-\d\d)/.exec(name)?.[0];

const listLinkedPaths = ({ path, text }: SourceText): string[] =>
  Array.from(text.matchAll(/\]\(<?([^()<>\n]+)>?\)/g)).flatMap(
    ([, href = '']) => parseLocalLink(path, href)?.path ?? [],
  );

/** Where a page keeps its files: in its own folder if it is an index, and otherwise in `a/` or `a.assets/` beside `a.md`. */
function attachmentFolders(path: string): string[] {
  const folder = parentFolder(path);
  return isIndexSource(path)
    ? [folder]
    : [`${folder}${fileStem(path)}/`, `${folder}${fileStem(path)}.assets/`];
}
