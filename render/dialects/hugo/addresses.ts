/** The outputs that Hugo gives pages, from their paths, their front matter and `permalinks`. */

import { posix } from 'node:path';
import { DateTime } from 'luxon';
import { once } from '../../../common/once.js';
import { addressToOutput } from '../../site/addresses.js';
import { HOME } from '../../site/page.js';
import type { Key } from '../../site/schema.js';
import type { Data } from '../../text/data/data.js';
import { dig, entriesOf, isTable, textOf } from '../../text/data/data.js';
import type { PageDate } from '../../text/data/dates.js';
import { encodePath, parentFolder } from '../../text/urls.js';
import { isTargeted, readTarget } from './cascade.js';
import type { HugoPage, HugoRules, Structure, Target } from './model.js';

/** What a page's address is made from. */
export interface Addressed extends Pick<HugoPage, 'kind' | 'path' | 'language' | 'title'> {
  slug?: string;
  url?: string;
  date?: PageDate;
  /** The sections that it is in, from the top, each with its slug or else its title. */
  sections: { path: string; name: string }[];
}

/** Such as `:year`, `:sections[1:]` or `:2006`. A backslash escapes the colon. */
const TOKEN = /\\:|:(\w+)(?:\[(.*?)\])?/g;
/** The tokens for a date, and the parts of Go's reference time, each as a format of Luxon. */
const DATE_TOKENS = new Map(
  Object.entries({ year: 'y', month: 'MM', monthname: 'MMMM', day: 'dd', weekdayname: 'EEEE', yearday: 'o' }),
);
const GO_LAYOUT = new Map([
  ['2006', 'yyyy'],
  ['January', 'MMMM'],
  ['Jan', 'MMM'],
  ['Monday', 'EEEE'],
  ['Mon', 'EEE'],
  ['002', 'ooo'],
  ['01', 'MM'],
  ['02', 'dd'],
  ['03', 'hh'],
  ['04', 'mm'],
  ['05', 'ss'],
  ['06', 'yy'],
  ['15', 'HH'],
  ['1', 'M'],
  ['2', 'd'],
]);
const GO_PART = new RegExp([...GO_LAYOUT.keys()].join('|'), 'g');
const NAME_TOKEN = /^(section(slug)?s?|title|slug|(slugor)?(filename|contentbasename)|weekday)$/;
/** Go's zero time, which a page without a date has. */
const NO_DATE = -62135596800000;

/** `permalinks` may be a table of sections, a table of those for each kind, or a list of targets. */
export function readPermalinks(value: Data, key: Key): HugoRules['permalinks'] {
  function rule(target: Target, stated: Data, at: Key): HugoRules['permalinks'] {
    const pattern = textOf(stated);
    const unknown = [...pattern.matchAll(TOKEN)].find(([, name]) => name && !isToken(name));
    if (unknown) at.warn(`Hugo has no token ${unknown[0]}, so this permalink is not used`);
    return unknown || !pattern ? [] : [{ target, pattern }];
  }
  const pathOf = (section: string): string => {
    const name = section.replace(/^\/|\/$/g, '');
    return name ? `/{${name},${name}/**}` : '/*';
  };
  if (Array.isArray(value))
    return value.flatMap((each, at) =>
      rule(readTarget(dig(each, 'target')), dig(each, 'pattern'), key.below(at)),
    );
  return entriesOf(value).flatMap(([name, stated]) =>
    isTable(stated)
      ? entriesOf(stated).flatMap(([section, each]) =>
          rule({ kind: name, path: pathOf(section) }, each, key.below(name, section)),
        )
      : rule({ kind: '{page,term}', path: pathOf(name) }, stated, key.below(name)),
  );
}

const isToken = (name: string): boolean =>
  NAME_TOKEN.test(name) || DATE_TOKENS.has(name) || name.search(GO_PART) !== -1;

/** Undefined if its front matter states an address that is outside the site. */
export function findOutput(page: Addressed, structure: Structure): string | undefined {
  const rules = structure.hugo as HugoRules;
  const prefix = structure.languages[page.language] ?? '';
  const { kind, url } = page;
  if (kind === 'home') return prefix + HOME;
  if (url) {
    const address = (url.startsWith('/') ? '' : prefix) + expand(url, page, structure);
    const output = addressToOutput(address);
    return /\.\w+$/.test(address) ? output?.replace(/(?<=\.\w+)\/index\.html$/, '') : output;
  }

  const pattern = rules.permalinks.find(({ target }) => isTargeted(page, target))?.pattern;
  const own = kind === 'page' && page.slug ? parentFolder(page.path) + page.slug : page.path;
  const path = toPath(pattern ? expand(pattern, page, structure) : hyphenate(own, page), rules);
  const { uglyUrls } = rules;
  const isUgly = uglyUrls === true || uglyUrls.includes(page.path.split('/')[0]?.toLowerCase() ?? '');
  const isFile = isUgly && (kind === 'page' || kind === 'term');
  return addressToOutput(
    encodePath(prefix + (isFile ? `${path.replace(/\/$/, '')}.html` : `${path}/${HOME}`)),
  );
}

/** Each space in a file's path becomes a hyphen. Those in a slug are left for `toPath`, which joins runs of them. */
const hyphenate = (own: string, { path }: Addressed): string =>
  own === path
    ? path.replaceAll(' ', '-')
    : parentFolder(path).replaceAll(' ', '-') + own.slice(parentFolder(path).length);

/** Drops what may not be in a path. Spaces between words become one hyphen, unless there is one already. */
export function toPath(text: string, { keepsCase, removesAccents }: HugoRules): string {
  const letters = removesAccents ? removeAccents(text) : text;
  const path = letters
    .replace(/[^\p{L}\p{M}\p{Nd}\s_./#+~@-]/gu, '')
    .trim()
    .replace(/(?<=-)\s+|\s+(?=-)/g, '')
    .replace(/\s+/g, '-');
  return keepsCase ? path : path.toLowerCase();
}

export const removeAccents = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{Mn}/gu, '')
    .normalize('NFC');

function expand(pattern: string, page: Addressed, { hugo, timeZone = 'UTC' }: Structure): string {
  const { path, title, slug, date, sections } = page;
  const name = (text = ''): string => toPath(text, hugo as HugoRules);
  const time = once(() =>
    DateTime.fromMillis(date?.time ?? NO_DATE, { zone: timeZone, locale: 'en-US' }).plus({
      minutes: timeZone === 'UTC' ? date?.offset : 0,
    }),
  );
  const fileName = posix.basename(path);
  const folders = (sections.at(-1)?.path ?? '').split('/');
  const names = sections.map((section) => name(section.name));

  return pattern.replace(TOKEN, (_, token?: string, range?: string) => {
    if (token === undefined) return ':';
    if (token === 'sections') return slice(folders, range).join('/');
    if (token === 'sectionslugs') return slice(names, range).join('/');
    if (token === 'section') return folders[0] ?? '';
    if (token === 'sectionslug') return names[0] ?? '';
    if (token === 'weekday') return String(time().weekday % 7);
    if (token === 'title') return name(title);
    if (token === 'slug') return name(slug ?? title);
    if (NAME_TOKEN.test(token)) return name((token.startsWith('slugor') && slug) || fileName);
    const format = DATE_TOKENS.get(token);
    return format
      ? time().toFormat(format)
      : token.replace(GO_PART, (part) => time().toFormat(GO_LAYOUT.get(part) ?? ''));
  });
}

/** `1:`, `:last` or `0` of a list. */
function slice(items: string[], range = ':'): string[] {
  const toIndex = (text: string): number => (text === 'last' ? items.length - 1 : Number(text));
  const [from = '', to] = range.split(':');
  if (to === undefined) return items.slice(toIndex(from), toIndex(from) + 1);
  return items.slice(toIndex(from), to === '' ? undefined : toIndex(to));
}
