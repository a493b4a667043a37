import type { Command } from 'just-bash';
import { DateTime } from 'luxon';
import type { RenderContext } from '../../../contract/rule.js';
import { parseDate } from '../../../text/data/dates.js';
import { parseTz, strftime } from '../../../text/data/strftime.js';
import { command } from './command.js';
import { parseOptions } from './options.js';

const ISO_FORMATS: Record<string, string> = {
  date: '%F',
  hours: '%FT%H%:z',
  minutes: '%FT%R%:z',
  seconds: '%FT%T%:z',
};
const LONG = {
  date: 'd',
  reference: 'r',
  utc: 'u',
  universal: 'u',
  'rfc-email': 'R',
  'rfc-822': 'R',
  'rfc-2822': 'R',
  'iso-8601': 'I',
  'rfc-3339': 'T',
};
const SHIFT = /(?:^|\s)([+-]?\s?\d+|next|last)\s*(sec|second|min|minute|hour|day|week|month|year)s?( ago)?$/i;
const DAYS: Record<string, number> = { now: 0, today: 0, yesterday: -1, tomorrow: 1 };

/** GNU date. It reads the site's clock only if it is asked about the present. */
export const date = (context: RenderContext): Command =>
  command('date', async (args, { env }) => {
    const { operands, has, get } = parseOptions(args, 'd:r:uRI::T:', { long: LONG });
    const zone = has('u') ? 'UTC' : (parseTz(env.get('TZ') ?? '') ?? 'UTC');
    const format =
      operands.find((arg) => arg.startsWith('+'))?.slice(1) ??
      (has('R') ? '%a, %d %b %Y %T %z' : undefined) ??
      (has('I') ? ISO_FORMATS[get('I') || 'date'] : undefined) ??
      ISO_FORMATS[get('T') ?? '']?.replace('FT', 'F ') ??
      '%a %b %e %T %Z %Y';
    const time = parseDateArgument(get('d') ?? 'now', zone, context);
    if (time === undefined) throw new Error(`invalid date '${get('d')}'`);
    return `${strftime(format, time, zone)}\n`;
  });

function parseDateArgument(raw: string, zone: string, context: RenderContext): number | undefined {
  const text = raw.trim().toLowerCase().slice(0, 200);
  const shift = SHIFT.exec(text);
  if (shift) {
    const [, count = '', unit = '', ago] = shift;
    const from = parseDateArgument(text.slice(0, shift.index) || 'now', zone, context);
    const amount = ({ next: 1, last: -1 }[count] ?? Number(count.replace(' ', ''))) * (ago ? -1 : 1);
    const name = { sec: 'second', min: 'minute' }[unit] ?? unit;
    if (from === undefined) return undefined;
    // GNU lets a day overflow into the next month: January 31 plus a month is in March.
    const start = DateTime.fromMillis(from, { zone });
    return start
      .set({ day: 1 })
      .plus({ [name]: amount })
      .plus({ days: start.day - 1 })
      .toMillis();
  }
  if (text === '') return DateTime.fromMillis(context.now(), { zone }).startOf('day').toMillis();
  if (Object.hasOwn(DAYS, text))
    return DateTime.fromMillis(context.now(), { zone }).plus({ days: DAYS[text] }).toMillis();
  return parseDate(text, zone)?.time;
}
