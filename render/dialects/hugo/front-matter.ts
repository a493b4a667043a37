/** What Hugo makes of a page's front matter, once the cascades are in it. */

import { posix } from 'node:path';
import { addressToOutput } from '../../site/addresses.js';
import type { Page } from '../../site/page.js';
import type { Table } from '../../text/data/data.js';
import {
  asBoolean,
  asList,
  asTable,
  asText,
  dig,
  isFalse,
  isTrue,
  readKey,
  textOf,
} from '../../text/data/data.js';
import type { PageDate } from '../../text/data/dates.js';
import { readDate } from '../../text/data/dates.js';
import type { Addressed } from './addresses.js';
import { findOutput } from './addresses.js';
import type { HugoPage, HugoRules, Structure } from './model.js';

/** `2021-03-04-tea` or `2021-03-04-10-30-00-tea`. The groups are the day, the time and the slug. */
const DATED_STEM = /^(\d{4}-\d\d-\d\d)(?:[-_ T](\d\d-\d\d-\d\d))?[-_ ]*(.*)/;

export function applyFrontMatter(
  page: HugoPage,
  values: Table,
  sections: Addressed['sections'],
  structure: Structure,
): HugoPage {
  const rules = structure.hugo as HugoRules;
  const { builds, disabledKinds } = rules;
  const { kind, path } = page;
  const dates = readDates(page, values, structure);
  const build = asTable(values.build ?? values._build);
  const list = asText(build.list)?.toLowerCase() ?? 'always';
  const title = asText(values.title) ?? page.title;
  const url = asText(values.url);
  const date = dates.date ?? guessDate(`${posix.basename(path)} ${url}`, structure);
  const addressed = { ...page, title, date, sections, slug: asText(values.slug) ?? dates.slug };
  const output = findOutput({ ...addressed, url }, structure) ?? findOutput(addressed, structure) ?? '';

  // `published: false` is the older way to say it.
  const isDraft = values.draft === undefined ? isFalse(values.published) : isTrue(values.draft);
  const formats = asList(values.outputs);
  const isRendered =
    !/^(never|link|false)$/i.test(textOf(build.render)) &&
    !isTrue(values.headless) &&
    ![...disabledKinds, ...(rules.byLanguage[page.language]?.disabledKinds ?? [])].includes(kind) &&
    structure.languages[page.language] !== null &&
    (formats.length === 0 || formats.some((format) => /^html$/i.test(format)));
  const leftOutOf: Page['leftOutOf'] = [];
  if (list !== 'always' && list !== 'true') leftOutOf.push('listings');
  if (isTrue(dig(values, 'sitemap.disable'))) leftOutOf.push('sitemap');
  const isWithheld = page.isWithheld || !isRendered || (isDraft && !builds.drafts) || output === '';
  const doubt = isWithheld ? undefined : (findDoubt(values) ?? dates.doubt);

  return {
    ...page,
    output,
    title,
    sections: sections.map((section) => section.path),
    statesAddress: url !== undefined,
    published: kind === 'page' ? date : undefined,
    updated: dates.lastmod,
    weight: Number(asText(values.weight)) || undefined,
    isWithheld,
    doubt: doubt ? { message: doubt } : undefined,
    notBefore: builds.future ? 0 : (dates.publishDate ?? dates.date)?.time,
    expires: builds.expired ? undefined : dates.expiryDate?.time,
    leftOutOf,
    isLocal: list === 'local',
    keepsFiles: isFalse(build.publishresources),
    aliases: rules.hasAliases ? asList(values.aliases).flatMap((alias) => toAlias(alias, output) ?? []) : [],
    terms: Object.fromEntries(
      structure.taxonomies.map((name) => [name.toLowerCase(), readTerms(values, name)]),
    ),
  };
}

const readTerms = (values: Table, taxonomy: string): string[] =>
  asList(readKey(values, taxonomy.toLowerCase()) ?? readKey(values.params, taxonomy.toLowerCase()));

/** A relative alias starts from the folder that holds the page. */
const toAlias = (alias: string, output: string): string | undefined =>
  addressToOutput(
    alias.startsWith('/') ? alias : posix.join('/', output.replace(/\/index\.html$/, ''), '..', alias),
  );

/** Why it is not certain that Hugo, or a theme, would show the page to everybody. */
function findDoubt(values: Table): string | undefined {
  const draft = asText(values.draft);
  if (draft && asBoolean(draft) === undefined) return `"${draft}" does not say whether the page is a draft`;
  if (asText(values.password ?? dig(values, 'params.password')))
    return 'a theme would have encrypted the page with its password';
  const { roles, versions } = asTable(dig(values, 'sites.matrix'));
  return roles || versions ? 'the page is for certain roles or versions' : undefined;
}

type Dates = Partial<Record<keyof HugoRules['dateKeys'], PageDate>> & { slug?: string; doubt?: string };

function readDates({ path }: HugoPage, values: Table, { hugo, timeZone = 'UTC' }: Structure): Dates {
  const dates: Dates = {};
  const [, day, time, slug] = DATED_STEM.exec(posix.basename(path)) ?? [];
  const inName = day && `${day} ${time?.replaceAll('-', ':') ?? ''}`;
  for (const [name, keys] of Object.entries((hugo as HugoRules).dateKeys) as [
    keyof HugoRules['dateKeys'],
    string[],
  ][]) {
    for (const key of keys) {
      const text = key === ':filename' ? inName : asText(readKey(values, key));
      // Go's zero time stands for no date.
      if (!text || asBoolean(text) !== undefined || text.startsWith('0001-01-01')) continue;
      dates[name] = readDate(text, timeZone, () => {});
      if (key === ':filename') dates.slug = slug || undefined;
      if (dates[name]) break;
      // A `date` that cannot be read has its own warning, and seldom means an embargo.
      if (key !== 'date' && (name === 'publishDate' || name === 'expiryDate'))
        dates.doubt = `"${text}" is not a date`;
    }
  }
  return dates;
}

/** A page without a date is shown with the day in its name or its address. */
function guessDate(text: string, { timeZone = 'UTC' }: Structure): PageDate | undefined {
  const day = /^\d{4}-\d\d-\d\d|\d{4}\/\d\d\/\d\d/.exec(text)?.[0];
  return day ? readDate(day, timeZone, () => {}) : undefined;
}
