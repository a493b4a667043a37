import { posix } from 'node:path';
import { DateTime } from 'luxon';
import { parseDate } from '../../text/data/dates.js';
import { asList, asTable, asText, isTrue, lowerCaseKeys } from '../../text/data/fields.js';
import { parentFolder } from '../../text/urls.js';
import { addressToOutput, isDraft } from '../common/front-matter-keys.js';
import type { ManualPage, SourcePage } from '../common/manual/model.js';
import { withoutExtension } from '../common/manual/model.js';
import { capitalise, urlize } from '../common/manual/terms.js';
import type { HugoSettings } from './settings.js';

/** A page's path below `content/`. A section's own page ends in a slash, and a bundle is named by its folder. */
export const contentPath = (source: string): string =>
  withoutExtension(source.slice('content/'.length)).replace(/(?<=^|\/)_index$|^index$|\/index$/, '');

export function describe({ path, values, heading }: SourcePage, settings: HugoSettings): ManualPage {
  const own = contentPath(path);
  const [, nameDate, stem = ''] = /^(?:(\d{4}-\d\d-\d\d)[-_])?(.*)/.exec(posix.basename(own)) ?? [];
  const title = asText(values.title) ?? heading ?? capitalise(stem.replace(/[-_]/g, ' '));
  const stated = asText(values.date ?? values.publishdate ?? values.pubdate);
  const address = asText(values.url ?? (settings.isZola ? values.path : undefined));
  const { time, offset } =
    parseDate(stated ?? nameDate ?? /\d{4}\/\d\d\/\d\d/.exec(address ?? '')?.[0] ?? '', settings.timeZone) ??
    {};

  const slug = asText(values.slug);
  const filename = settings.isZola ? stem : posix.basename(own);
  const sections = own.split('/').slice(0, -1);
  const isSection = own === parentFolder(own);
  const pattern = asText(settings.permalinks[sections[0] ?? '/']) ?? '/:sections/:slugorfilename/';
  const day = DateTime.fromMillis(time ?? 0, { zone: settings.timeZone, locale: 'en' }).plus({
    minutes: settings.timeZone === 'UTC' ? offset : 0,
  });
  const tokens: Record<string, string | undefined> = {
    year: day.toFormat('yyyy'),
    month: day.toFormat('MM'),
    monthname: day.toFormat('MMMM'),
    day: day.toFormat('dd'),
    section: sections[0] ?? '',
    sections: sections.join('/'),
    title,
    slug: slug ?? title,
    filename,
    contentbasename: filename,
    slugorfilename: slug ?? filename,
    slugorcontentbasename: slug ?? filename,
  };
  const usual = urlize(
    isSection
      ? own
      : pattern.replace(/:([a-z]+)/g, (raw, name: string) =>
          Object.hasOwn(tokens, name) ? (tokens[name] as string) : raw,
        ),
  );
  const terms = { ...values, ...lowerCaseKeys(asTable(values.taxonomies)) };
  return {
    name: addressToOutput(address ?? `${usual}/`) ?? `${own}/index.html`,
    title,
    description: asText(values.description ?? values.summary),
    created: isSection ? undefined : time,
    createdOffset: offset,
    weight: Number(asText(values.weight)) || undefined,
    isDraft: isDraft(path, values) || isTrue(values.headless),
    aliases: asList(values.aliases).flatMap(
      (alias) =>
        addressToOutput(
          settings.isZola || alias.startsWith('/') ? alias : posix.join(parentFolder(own), alias),
        ) ?? [],
    ),
    terms: settings.taxonomies.flatMap((taxonomy) =>
      asList(terms[taxonomy.toLowerCase()]).map((term): [string, string] => [urlize(taxonomy), term]),
    ),
  };
}
