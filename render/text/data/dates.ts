/** Reads dates as people write them. The whole text must be the date: prose that mentions one is not. */
import { DateTime, FixedOffsetZone, IANAZone } from 'luxon';

export interface PageDate {
  /** In milliseconds. */
  time: number;
  /** The minutes from UTC that the text itself states, unless that is zero. */
  offset?: number;
}

/** `time` is absent if the date cannot be used. `warning` says why, or that the date is ambiguous. */
type ParsedDate = Partial<PageDate> & { warning?: string };

interface Day {
  year: number;
  month: number;
  day: number;
  warning?: string;
}

const MAX_LENGTH = 80;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAY = '(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?';
const UNIT = '(?:second|sec|minute|min|hour|day|week|fortnight|month|year)s?';
const RELATIVE = new RegExp(
  `^(?:now|today|yesterday|tomorrow|(?:(?:last|next|this) )?${WEEKDAY}|(?:last|next|this) ${UNIT}|(?:[+-]?\\d+|an?) ?${UNIT}(?: ago)?)$`,
);
const LEADING_WEEKDAY = new RegExp(`^${WEEKDAY}\\b[., ]*`);
const CLOCK =
  /(?:^|,? (?:at )?|(?<=\d)t)(\d{1,2})(?=:\d\d| ?[ap]\.?m\b)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\b\.?)?/;
const ZONE = /^ ?([a-z]{1,4}\b)?(?: ?([+-])(\d\d?)(?::?(\d\d))?)?(?: \(?[a-z]{3,4}\)?(?=$))?/;

/** Hours from UTC. These are the abbreviations that have one common meaning. */
const ZONES: Record<string, number> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3 },
  ...{ ist: 5.5, sgt: 8, kst: 9, jst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13, nst: -3.5, ndt: -2.5 },
  ...{ ast: -4, adt: -3, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  ...{ akst: -9, akdt: -8, hst: -10 },
};

export const isTimeZone = (name: string): boolean => IANAZone.isValidZone(name);

/** Reads text that should be a date, and tells `warn` what is wrong with it. */
export function readDate(
  text: string,
  timeZone: string,
  warn: (message: string) => void,
): PageDate | undefined {
  const { time, offset, warning } = parseDate(text, timeZone) ?? {
    warning: `"${text}" is not a date, and is not used`,
  };
  if (warning) warn(warning);
  return time === undefined ? undefined : { time, offset };
}

/** Undefined if the text is not meant as a date at all. A time without a zone is in `timeZone`. */
export function parseDate(raw: string, timeZone: string): ParsedDate | undefined {
  const shown = raw.trim();
  if (shown.length > MAX_LENGTH) return undefined;
  // A fast path for ISO dates whose day exists in every month.
  if (timeZone === 'UTC' && /^[12]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/.test(shown))
    return { time: Date.parse(shown) };
  const text = shown.toLowerCase().replace(/\s+/g, ' ');
  const unusable = (why: string): ParsedDate => ({ warning: `"${shown}" ${why}, and is not used` });
  if (/^@-?\d{1,11}(\.\d+)?$/.test(text)) return { time: Math.floor(Number(text.slice(1)) * 1000) };
  if (RELATIVE.test(text)) return unusable('is a relative date');

  const { rest, clock, offset } = takeClock(text.replace(LEADING_WEEKDAY, ''));
  const day = parseDay(rest);
  if (!day) return parseDay(`${rest} 2000`) ? unusable('has no year') : undefined;

  const { warning, ...fields } = day;
  const zone = offset === undefined ? timeZone : FixedOffsetZone.instance(offset);
  const isClockValid = !Number.isNaN(clock.hour) && Math.abs(offset ?? 0) <= 24 * 60;
  // Without a locale, luxon asks Intl for one, which takes 10 ms the first time.
  const date = isClockValid
    ? DateTime.fromObject({ ...fields, ...clock }, { zone, locale: 'en-US' })
    : undefined;
  if (!date?.isValid) return unusable('is not a possible date');
  return {
    time: date.toMillis(),
    ...(offset && { offset }),
    ...(warning && { warning: `"${shown}" ${warning}` }),
  };
}

/** Takes the time of day and its zone out of the text, wherever they stand. */
function takeClock(raw: string): { rest: string; clock: Record<string, number>; offset?: number } {
  const text = raw.replace(
    /^(\d{8})t(\d\d)(\d\d)(\d\d)?/,
    (_, day, h, m, s = '00') => `${day} ${h}:${m}:${s}`,
  );
  const match = CLOCK.exec(text);
  if (!match) {
    const [, rest = text, name = ''] = /^(.*\d) ?([a-z]{1,4})$/.exec(text) ?? [];
    return Object.hasOwn(ZONES, name)
      ? { rest, clock: {}, offset: (ZONES[name] as number) * 60 }
      : { rest: text, clock: {} };
  }
  const [whole, hours, minute = '0', second = '0', fraction = '0', half] = match;
  let hour = Number(hours);
  if (half) hour = hour >= 1 && hour <= 12 ? (hour % 12) + (half === 'p' ? 12 : 0) : Number.NaN;
  const millisecond = Math.floor(Number(`0.${fraction.slice(0, 3)}`) * 1000);
  const clock = { hour, minute: Number(minute), second: Number(second), millisecond };

  const before = text.slice(0, match.index);
  const after = text.slice(match.index + whole.length);
  const [zone = '', name, sign, zoneHours = '0', zoneMinutes = '0'] = ZONE.exec(after) ?? [];
  if (name ? !Object.hasOwn(ZONES, name) : !sign) return { rest: `${before} ${after}`.trim(), clock };
  const shift = (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === '-' ? -1 : 1);
  const offset = (ZONES[name ?? 'z'] as number) * 60 + shift;
  return { rest: `${before} ${after.slice(zone.length)}`.trim(), clock, offset };
}

function parseDay(text: string): Day | undefined {
  const numbers =
    /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})$/.exec(text) ?? /^([12]\d{3})()(\d\d)(\d\d)$/.exec(text);
  if (numbers) return parseNumericDay(numbers.slice(1) as [string, string, string, string]);

  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b( of\b)?/, '').match(/\d+|[^\d ,./-]+/g) ?? [];
  const monthAt = words.findIndex((word) => monthNumber(word) > 0);
  const [first = '', second = ''] = words.filter((_, index) => index !== monthAt);
  if (words.length !== 3 || monthAt === -1 || monthAt === 2) return undefined;
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  return { year: fullYear(year), month: monthNumber(words[monthAt] as string), day: Number(day) };
}

function parseNumericDay([first, separator, second, third]: [string, string, string, string]):
  | Day
  | undefined {
  const a = Number(first);
  const b = Number(second);
  if (first.length === 4) return third.length <= 2 ? { year: a, month: b, day: Number(third) } : undefined;
  // A two-digit year needs slashes: 1.2.20 is more likely a version number.
  if (first.length > 2 || !(third.length === 4 || (third.length === 2 && separator === '/')))
    return undefined;
  const year = fullYear(third);
  const isDayFirst = a > 12 || (b <= 12 && separator === '.');
  const day = isDayFirst ? { year, month: b, day: a } : { year, month: a, day: b };
  if (a > 12 || b > 12 || a === b) return day;
  return {
    ...day,
    warning: `was read ${isDayFirst ? 'day' : 'month'} first; write it as YYYY-MM-DD to be sure`,
  };
}

const monthNumber = (word: string): number =>
  word.length >= 3 ? MONTHS.findIndex((month) => month.startsWith(word)) + 1 : 0;

/** POSIX puts two-digit years in 1969 to 2068. */
const fullYear = (digits: string): number =>
  Number(digits) + (digits.length === 4 ? 0 : Number(digits) < 69 ? 2000 : 1900);
