/** Reads settings and front matter as Ruby does, which is stricter than the other tools: `"false"` is true. */

import { toLiquid } from '../../templates/liquid/data.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import { isNil, readKey as readValueKey, Time, toText, type Value } from '../../templates/liquid/values.js';
import { type Data, dig } from '../../text/data/data.js';

/** The value at a path of keys, such as `feed.path`. */
export const valueAt = (data: Data, path: string): Value => toLiquid(dig(data, path));

export const textAt = (data: Data, path: string): string => toText(valueAt(data, path));

/** A setting that may be one value or a list of them. */
export const textsAt = (data: Data, path: string): string[] => listTexts(valueAt(data, path));

export function listTexts(value: Value): string[] {
  if (Array.isArray(value)) return value.flatMap(listTexts);
  return isNil(value) ? [] : [toText(value)];
}

/** The value at a path of keys within one of Liquid's values. */
export const digValue = (value: Value, path: string): Value => path.split('.').reduce(readValueKey, value);

/** The `date` of some front matter, which may be a text such as "March 3, 2024". */
export function readStatedDate(params: Data, timeZone: string): Time | undefined {
  const stated = toLiquid(dig(params, 'date'), timeZone);
  return stated instanceof Time ? stated : parseTime(toText(stated), timeZone);
}

/** A folder that a setting names, as a prefix within the site. */
export const asPrefix = (folder: string): string =>
  folder
    .split('/')
    .map((name) => (/^\.*$/.test(name) ? '' : `${name}/`))
    .join('');
