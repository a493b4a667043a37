import type { Command } from 'just-bash';
import { DateTime } from 'luxon';
import type { RenderContext } from '../../../contract/rule.js';
import { parseDate } from '../../../text/dates.js';
import { parseTz, strftime } from '../../../text/strftime.js';
import { command, parseFlags } from './command.js';

const ISO_FORMATS: Record<string, string> = {
  date: '%F',
  hours: '%FT%H%:z',
  minutes: '%FT%R%:z',
  seconds: '%FT%T%:z',
};
const SHIFT = /(?:^|\s)([+-]?\s?\d+|next|last)\s*(sec|second|min|minute|hour|day|week|month|year)s?( ago)?$/i;
const DAYS: Record<string, number> = { now: 0, today: 0, yesterday: -1, tomorrow: 1 };

/** GNU date. It reads the site's clock only if it is asked about the present. */
export const date = (context: RenderContext): Command =>
  command('date', async (args, { env }) => {
    const { values, positionals } = parseFlags(
      args
        .map((arg) =>
          arg
            .replace(/^(-I|--iso-8601$)(.*)/, (_, __, detail) => `--iso-8601=${detail || 'date'}`)
            .replace(/^-d$/, '--date')
            .replace(/^--rfc-2?822$/, '-R'),
        )
        .flatMap(joinDate),
      {
        date: { type: 'string', short: 'd' },
        reference: { type: 'string', short: 'r' },
        utc: { type: 'boolean', short: 'u' },
        'rfc-email': { type: 'boolean', short: 'R' },

        'iso-8601': { type: 'string' },
        'rfc-3339': { type: 'string' },
      },
    );
    const zone = values.utc ? 'UTC' : (parseTz(env.get('TZ') ?? '') ?? 'UTC');
    const format =
      positionals.find((arg) => arg.startsWith('+'))?.slice(1) ??
      (values['rfc-email'] ? '%a, %d %b %Y %T %z' : undefined) ??
      ISO_FORMATS[values['iso-8601'] ?? ''] ??
      ISO_FORMATS[values['rfc-3339'] ?? '']?.replace('FT', 'F ') ??
      '%a %b %e %T %Z %Y';
    const time = parseDateArgument(values.date ?? 'now', zone, context);
    if (time === undefined) throw new Error(`invalid date '${values.date}'`);
    return `${strftime(format, time, zone)}\n`;
  });

/** `-d '-1 day'` has a value that looks like a flag. */
function joinDate(arg: string, index: number, args: string[]): string[] {
  if (args[index - 1] === '--date') return [];
  return [arg === '--date' ? `--date=${args[index + 1] ?? ''}` : arg];
}

function parseDateArgument(raw: string, zone: string, context: RenderContext): number | undefined {
  const text = raw.trim().toLowerCase().slice(0, 200);
  const shift = SHIFT.exec(text);
  if (shift) {
    const [, count = '', unit = '', ago] = shift;
    const from = parseDateArgument(text.slice(0, shift.index) || 'now', zone, context);
    const amount = ({ next: 1, last: -1 }[count] ?? Number(count.replace(' ', ''))) * (ago ? -1 : 1);
    const name = { sec: 'second', min: 'minute' }[unit] ?? unit;
    return from === undefined
      ? undefined
      : DateTime.fromMillis(from, { zone })
          .plus({ [name]: amount })
          .toMillis();
  }
  if (text === '') return DateTime.fromMillis(context.now(), { zone }).startOf('day').toMillis();
  if (Object.hasOwn(DAYS, text))
    return DateTime.fromMillis(context.now(), { zone }).plus({ days: DAYS[text] }).toMillis();
  return parseDate(text, zone)?.time;
}
