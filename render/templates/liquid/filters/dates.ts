import { FixedOffsetZone } from 'luxon';
import { parseDate } from '../../../text/data/dates.js';
import type { Filter, Scope } from '../scope.js';
import { Time, toText, type Value } from '../values.js';

/** The clock is the host's `site.time`. */
function toTime({ host }: Scope, value: Value): Time | undefined {
  if (value instanceof Time) return value;
  const text = toText(value);
  if (/^(now|today)$/i.test(text)) return host.now;
  return /^\d+$/.test(text) ? new Time(Number(text) * 1000, host.timeZone) : parseTime(text, host.timeZone);
}

/** A time keeps the offset that its text states. */
export function parseTime(text: string, timeZone: string): Time | undefined {
  const { time, offset } = parseDate(text, timeZone) ?? {};
  return time === undefined
    ? undefined
    : new Time(time, offset ? FixedOffsetZone.instance(offset).name : timeZone);
}

const inSiteZone = (pattern: string): Filter =>
  function (input) {
    return toTime(this, input)?.format(pattern, this.host.timeZone) ?? input;
  };

const inWords = (month: string): Filter =>
  function (input, type, style) {
    if (type !== 'ordinal') return inSiteZone(`%d ${month} %Y`).call(this, input);
    const number = Number(inSiteZone('%-d').call(this, input));
    const day = `%-d${(Math.floor(number / 10) !== 1 && ['', 'st', 'nd', 'rd'][number % 10]) || 'th'}`;
    return inSiteZone(style === 'US' ? `${month} ${day}, %Y` : `${day} ${month} %Y`).call(this, input);
  };

export const DATE_FILTERS: Record<string, Filter> = {
  date(input, pattern) {
    return (toText(pattern) && toTime(this, input)?.format(toText(pattern))) || input;
  },
  date_to_xmlschema: inSiteZone('%FT%T%:z'),
  date_to_rfc822: inSiteZone('%a, %d %b %Y %T %z'),
  date_to_string: inWords('%b'),
  date_to_long_string: inWords('%B'),
};
