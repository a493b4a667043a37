/** Turns a site's typed data into Liquid's values, as Ruby would read it, and back. */

import { type Data, entriesOf, isLiteral, isTrue, literal, TYPE, tableOf } from '../../text/data/data.js';
import { parseNumber, TIMESTAMP } from '../../text/data/scalars.js';
import type { PageId } from '../view.js';
import { parseTime } from './filters/dates.js';
import { Drop, Float, Time, toFloat, toText, type Value } from './values.js';

/** What only a render can give a value. */
export interface References {
  page(id: PageId): Value;
  now: Time;
}

/** A page or a file, as a template sees it. */
export abstract class PageDrop extends Drop {
  abstract readonly id: PageId;
}

export function toLiquid(data: Data, timeZone = 'UTC', references?: References): Value {
  if (typeof data !== 'object' || data === null) return data;
  const convert = (each: Data): Value => toLiquid(each, timeZone, references);
  if (Array.isArray(data)) return data.map(convert);
  if (!isLiteral(data)) return new Map(entriesOf(data).map(([key, each]) => [key, convert(each)]));
  switch (data[TYPE]) {
    case 'boolean':
      return isTrue(data);
    case 'number':
      return data.text.includes('.') ? toFloat(Number(data.text)) : parseNumber(data.text);
    case 'date':
      return remembered(data, timeZone, () => readTimestamp(data.text, timeZone));
    case 'page':
      return references?.page(data.text);
    case 'now':
      return references?.now;
    default:
      return null;
  }
}

/** Converts data that has no references, once for all the pages that read it. */
export const toSharedLiquid = (data: Data, timeZone: string): Value =>
  typeof data === 'object' && data ? remembered(data, timeZone, () => toLiquid(data, timeZone)) : data;

const converted = new WeakMap<object, { timeZone: string; value: Value }>();

function remembered(data: object, timeZone: string, convert: () => Value): Value {
  if (converted.get(data)?.timeZone !== timeZone) converted.set(data, { timeZone, value: convert() });
  return converted.get(data)?.value;
}

/** A time that states no offset is in UTC, and is shown in the site's zone. */
function readTimestamp(text: string, timeZone: string): Value {
  const isDay = text.length <= 10;
  const time = parseTime(text, isDay ? timeZone : 'UTC');
  return time ? new Time(time.ms, TIMESTAMP.exec(text)?.[1] ? time.zone : timeZone, isDay) : text;
}

/** A moment that is shown in the site's zone. */
export const timeData = (time: number): Data => literal('date', new Date(time).toISOString().slice(0, -1));

export function fromLiquid(value: Value, timeZone: string): Data {
  if (Array.isArray(value)) return value.map((each) => fromLiquid(each, timeZone));
  if (value instanceof Map)
    return tableOf(Array.from(value, ([key, each]) => [key, fromLiquid(each, timeZone)]));
  if (value instanceof Float) return literal('number', toText(value));
  if (value instanceof Drop) return value instanceof PageDrop ? literal('page', value.id) : null;
  if (!(value instanceof Time)) return value ?? null;
  if (!value.isDay && value.zone === timeZone) return timeData(value.ms);
  return literal('date', value.format(value.isDay ? '%F' : '%FT%T%:z'));
}
