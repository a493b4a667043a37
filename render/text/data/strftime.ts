/** Time zones as the TZ variable names them, and dates as strftime writes them. */
import { DateTime, IANAZone } from 'luxon';

/** Takes `Europe/Lisbon`, and POSIX's fixed offsets such as `EST5`, whose sign is the other way round. */
export function parseTz(tz: string): string | undefined {
  const name = tz.replace(/^:?(\/usr\/share\/zoneinfo\/)?/, '');
  if (name === '') return 'UTC';
  const [, sign, offset] = /^(?:[a-z]{3,}|<[^>]+>)([+-]?)(\d\d?(?::\d\d)?)$/i.exec(name) ?? [];
  if (offset) return `UTC${sign === '-' ? '+' : '-'}${offset}`;
  return IANAZone.isValidZone(name) ? name : undefined;
}

const COMPOSITES: Record<string, string> = {
  c: '%a %b %e %T %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

const NAMES: Record<string, string> = {
  a: 'ccc',
  A: 'cccc',
  b: 'LLL',
  B: 'LLLL',
  p: 'a',
  z: 'ZZZ',
  ':z': 'ZZ',
};

/** Each numeric conversion: its value, its width and its padding character. */
const NUMBERS: Record<string, [(date: DateTime) => number, number, string?]> = {
  C: [(date) => Math.floor(date.year / 100), 2],
  d: [(date) => date.day, 2],
  e: [(date) => date.day, 2, ' '],
  g: [(date) => date.weekYear % 100, 2],
  G: [(date) => date.weekYear, 4],
  H: [(date) => date.hour, 2],
  I: [(date) => date.hour % 12 || 12, 2],
  j: [(date) => date.ordinal, 3],
  k: [(date) => date.hour, 2, ' '],
  l: [(date) => date.hour % 12 || 12, 2, ' '],
  m: [(date) => date.month, 2],
  M: [(date) => date.minute, 2],
  N: [(date) => date.millisecond * 1e6, 9],
  q: [(date) => date.quarter, 1],
  s: [(date) => Math.floor(date.toSeconds()), 1],
  S: [(date) => date.second, 2],
  u: [(date) => date.weekday, 1],
  U: [(date) => Math.floor((date.ordinal + 6 - (date.weekday % 7)) / 7), 2],
  V: [(date) => date.weekNumber, 2],
  w: [(date) => date.weekday % 7, 1],
  W: [(date) => Math.floor((date.ordinal + 7 - date.weekday) / 7), 2],
  y: [(date) => date.year % 100, 2],
  Y: [(date) => date.year, 4],
};

export function strftime(format: string, time: number, zone: string): string {
  return fill(format, DateTime.fromMillis(time, { zone, locale: 'en-US' }));
}

function fill(format: string, date: DateTime): string {
  return format.replace(/%([-_0^]?)(:z|.)/g, (raw, flag: string, letter: string) => {
    const [read, width = 0, pad = '0'] = NUMBERS[letter] ?? [];
    if (read) return String(read(date)).padStart(flag === '-' ? 0 : width, { _: ' ', 0: '0' }[flag] ?? pad);
    const text = formatName(letter, date) ?? raw;
    return flag === '^' ? text.toUpperCase() : text;
  });
}

function formatName(letter: string, date: DateTime): string | undefined {
  if (COMPOSITES[letter]) return fill(COMPOSITES[letter], date);
  if (NAMES[letter]) return date.toFormat(NAMES[letter]);
  if (letter === 'P') return date.toFormat('a').toLowerCase();
  if (letter !== 'Z') return { n: '\n', t: '\t', '%': '%' }[letter];
  // ICU has a zone's abbreviation only in the English locale of that region.
  const names = ['en-US', 'en-GB', 'en-AU'].map((locale) => date.setLocale(locale).offsetNameShort ?? '');
  return names.find((name) => /^[A-Z]+$/.test(name)) ?? date.toFormat('ZZZ').replace(/00$/, '');
}
