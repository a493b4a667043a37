/** Formats the site's clock so that a page depends on no more of the time than it shows. */

import { DateTime } from 'luxon';
import { bisect } from '../../common/bisect.js';
import { defineRule, type RenderContext } from '../contract/rule.js';
import { strftime } from '../text/data/strftime.js';

/** The directives of strftime that change with each unit, and with no smaller one. */
const DIRECTIVES = { year: 'YyC', month: 'mBbh', day: 'dejaAuwUWVGgDFxv' };
const UNIT_COUNTS = { year: 1000, month: 12_000, day: 366_000 };

type Unit = keyof typeof DIRECTIVES;

export const clockText = defineRule('site/clock', async (context, [pattern, zone]: [string, string]) => {
  const letters = Array.from(pattern.matchAll(/%[-_0^#:\d]*([A-Za-z%+])/g), ([, letter]) => letter as string);
  let allowed = '%nt';
  for (const unit of ['year', 'month', 'day'] as const) {
    allowed += DIRECTIVES[unit];
    if (letters.every((letter) => allowed.includes(letter)))
      return strftime(pattern, findStart(context, unit, zone), zone);
  }
  return strftime(pattern, context.now(), zone);
});

/** When the present year, month or day began. It asks the clock only questions whose answers last until the next. */
function findStart(context: RenderContext, unit: Unit, zone: string): number {
  const epoch = DateTime.fromObject({ year: 1969 }, { zone, locale: 'en-US' });
  const startOf = (count: number): number => epoch.plus({ [unit]: count }).toMillis();
  const counts = new Uint8Array(UNIT_COUNTS[unit]);
  return startOf(bisect(counts, (_, count) => context.hasPassed(startOf(count))) - 1);
}
