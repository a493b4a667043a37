/** The types of YAML's unquoted values, by YAML 1.1, which is what Jekyll, MkDocs and Hugo read. */

import { type Data, literal } from './data.js';

/** `2020-01-02`, or `2020-01-02 03:04:05 +01:00`. The group is the offset. */
export const TIMESTAMP =
  /^\d{4}-\d\d?-\d\d?(?:(?:[Tt]|\s+)\d\d?:\d\d:\d\d(?:\.\d*)?\s*(Z|[-+]\d\d?:?(?:\d\d)?)?)?$/;
/** `-12`, `1_000`, the octal `017`, or `1.10`. */
const NUMBER = /^(?:[-+]?(?:0|[1-9](?:[\d_,]*\d)?)|0[0-7]+|[-+]?\d*\.\d+)$/;
/** A longer integer would lose digits, so it stays text. */
const MAX_INTEGER_LENGTH = 15;

export function readScalar(text: string): Data {
  if (text === '' || text === '~') return null;
  if (text === 'true' || text === 'false') return text === 'true';
  if (/^null$/i.test(text)) return literal('null', text);
  if (/^(true|yes|on|false|no|off)$/i.test(text)) return literal('boolean', text);
  if (TIMESTAMP.test(text)) return literal('date', text);
  if (!NUMBER.test(text) || (text.length > MAX_INTEGER_LENGTH && !text.includes('.'))) return text;
  return String(Number(text)) === text ? Number(text) : literal('number', text);
}

/** The value of a key, or without one of a list's item. `null` may be meant as a word only there, and in a title. */
export const readValue = (key: unknown, text: string): Data =>
  text === 'null' && key !== undefined && key !== 'title' ? null : readScalar(text);

export const parseNumber = (text: string): number =>
  /^0[0-7]+$/.test(text) ? Number.parseInt(text, 8) : Number(text.replace(/[_,]/g, ''));
