/** A page's address, dates and terms, as Hugo and Zola work them out. */

import { posix } from 'node:path';
import { DateTime } from 'luxon';
import { addressToOutput } from '../../site/addresses.js';
import { describeCommon, findTitle, isDraft, type SourcePage } from '../../site/metadata.js';
import { HOME, type Page } from '../../site/page.js';
import { asList, asText, isTrue, lowerCaseKeys, readKey, type Table, textOf } from '../../text/data/data.js';
import { type PageDate, readDate } from '../../text/data/dates.js';
import { capitalise, urlize } from '../../text/slugify.js';
import { parentFolder, withoutExtension } from '../../text/urls.js';
import type { HugoConfig } from './config.js';

type Structure = HugoConfig['structure'];

/** A page's path below `content/`. A section's own page ends in a slash, and a bundle is named by its folder. */
export const contentPath = (source: string): string =>
  withoutExtension(source.slice('content/'.length)).replace(/(?<=^|\/)_index$|^index$|\/index$/, '');

export const titleFromName = (name: string): string => capitalise(name.replace(/[-_]/g, ' '));

export async function describePage(source: SourcePage, structure: Structure): Promise<Page> {
  const { path, values } = source;
  const { isZola, timeZone = 'UTC' } = structure;
  const own = contentPath(path);
  const isSection = own === parentFolder(own);
  const [, dayInName, stem = ''] = /^(?:(\d{4}-\d\d-\d\d)[-_])?(.*)/.exec(posix.basename(own)) ?? [];
  const address = asText(values.url ?? (isZola ? values.path : undefined));
  const day = dayInName ?? /\d{4}\/\d\d\/\d\d/.exec(address ?? '')?.[0];

  const common = describeCommon(source, timeZone);
  const title = (await findTitle(source)) ?? titleFromName(stem);
  const published = common.published ?? (day ? readDate(day, timeZone, () => {}) : undefined);
  const names = { title, slug: asText(values.slug), filename: isZola ? stem : posix.basename(own) };
  const usual = urlize(isSection ? own : fillPermalink(own, names, published, structure));

  const stated = { ...values, ...lowerCaseKeys(values.taxonomies) };
  const terms = structure.taxonomies.map((taxonomy) => [
    urlize(taxonomy),
    asList(readKey(stated, taxonomy.toLowerCase())),
  ]);
  const toAlias = (alias: string): string | undefined =>
    addressToOutput(isZola || alias.startsWith('/') ? alias : posix.join(parentFolder(own), alias));
  return {
    ...common,
    output: addressToOutput(address ?? `${usual}/`) ?? `${own}/${HOME}`,
    title,
    published: isSection ? undefined : published,
    weight: Number(asText(values.weight)) || undefined,
    isWithheld: isDraft(source) || isTrue(values.headless),
    isBundle: path.endsWith('/index.md'),
    aliases: asList(values.aliases).flatMap((alias) => toAlias(alias) ?? []),
    terms: Object.fromEntries(terms),
  };
}

/** Fills the pattern of a page's section, such as `/:year/:slug/`. */
function fillPermalink(
  path: string,
  { title, slug, filename }: { title: string; slug?: string; filename: string },
  published: PageDate | undefined,
  { permalinks, timeZone = 'UTC' }: Structure,
): string {
  const sections = path.split('/').slice(0, -1);
  const pattern = asText(readKey(permalinks, sections[0] ?? '/')) ?? '/:sections/:slugorfilename/';
  const format = (layout: string): string =>
    DateTime.fromMillis(published?.time ?? 0, { zone: timeZone, locale: 'en' })
      .plus({ minutes: timeZone === 'UTC' ? published?.offset : 0 })
      .toFormat(layout);
  const layouts: Table = { year: 'yyyy', month: 'MM', monthname: 'MMMM', day: 'dd' };
  const tokens: Table = {
    section: sections[0] ?? '',
    sections: sections.join('/'),
    title,
    slug: slug ?? title,
    filename,
    contentbasename: filename,
    slugorfilename: slug ?? filename,
    slugorcontentbasename: slug ?? filename,
  };
  return pattern.replace(/:([a-z]+)/g, (raw, name: string) => {
    const layout = asText(readKey(layouts, name));
    return layout ? format(layout) : textOf(readKey(tokens, name) ?? raw);
  });
}
