import { filters as library } from 'liquidjs';
import { escapeHtml, escapeText } from '../../../text/escape.js';
import { slugify } from '../../../text/slugify.js';
import { decodePath } from '../../../text/urls.js';
import type { Filter, Scope } from '../scope.js';
import {
  asHash,
  Drop,
  Float,
  inspect,
  isEmpty,
  isNil,
  isTruthy,
  Time,
  toInteger,
  toText,
  type Value,
} from '../values.js';

/** A filter whose input and arguments are all read as text. */
const onText =
  (filter: (text: string, ...args: string[]) => Value): Filter =>
  (input, ...args) =>
    filter(toText(input), ...args.map(toText));

const keepNil =
  (filter: (text: string) => string): Filter =>
  (input) =>
    isNil(input) ? input : filter(toText(input));

/** One of liquidjs's own filters, given the text that Ruby would make of its input. */
const fromLibrary = (name: string): Filter =>
  function (this: Scope, input, ...args) {
    return Reflect.apply(library[name] as () => Value, { context: this }, [
      toText(input),
      ...args.map(toText),
    ]);
  };

const percentEncode = (text: string, unsafe: RegExp): string =>
  text.replace(unsafe, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));

const formEncode = (text: string): string => percentEncode(text, /[^\w.~ *-]+/g).replaceAll(' ', '+');

/** Escapes what no URL may have, and leaves alone what is already escaped. */
export const escapeUri = (text: string): string =>
  percentEncode(text, /[^\w!#$%&'()*+,./:;=?@[\]~-]+|%(?![\dA-Fa-f]{2})/g);

const trimStart = (text: string): string => text.replace(/^[ \t-\r]+/, '');
const trimEnd = (text: string): string => text.replace(/(?<![ \t-\r])[ \t-\r]+$/, '');
const splitWords = (text: string): string[] => text.match(/[^ \t-\r]+/g) ?? [];

function split(text: string, separator = ''): string[] {
  if (separator === ' ') return splitWords(text);
  const parts = separator === '' ? [...text] : text.split(separator);
  return parts.slice(0, parts.findLastIndex(Boolean) + 1);
}

/** In Ruby's replacement, `\0` is the match and `\\` is a backslash. */
const substitute =
  (replacement = '') =>
  (match: string): string =>
    replacement.replace(/\\([\\&\d])/g, (_, mark) =>
      mark === '\\' ? mark : mark === '0' || mark === '&' ? match : '',
    );

/** A document lists its neighbours, which list theirs, so only the outermost drops are written out. */
function toJson(value: Value, isInDrop = false): string {
  if (Array.isArray(value)) return `[${value.map((each) => toJson(each, isInDrop))}]`;
  if (value instanceof Drop && isInDrop) return 'null';
  if (value instanceof Map || value instanceof Drop) {
    const isInner = isInDrop || value instanceof Drop;
    return `{${Array.from(value.keys(), (key) => `${JSON.stringify(key)}:${toJson(value.get(key), isInner)}`)}}`;
  }
  return value instanceof Float
    ? toText(value)
    : JSON.stringify(value instanceof Time ? String(value) : (value ?? null));
}

const LIBRARY_FILTERS =
  'upcase downcase capitalize escape_once newline_to_br strip_html strip_newlines remove_last replace_last number_of_words base64_encode base64_decode';

export const TEXT_FILTERS: Record<string, Filter> = {
  ...Object.fromEntries(LIBRARY_FILTERS.split(' ').map((name) => [name, fromLibrary(name)])),
  append: onText((text, end = '') => text + end),
  prepend: onText((text, start = '') => start + text),
  strip: onText((text) => trimStart(trimEnd(text))),
  lstrip: onText(trimStart),
  rstrip: onText(trimEnd),
  split: onText(split),
  remove: onText((text, part = '') => text.replaceAll(part, '')),
  remove_first: onText((text, part = '') => text.replace(part, '')),
  replace: onText((text, part = '', by) =>
    part ? text.replaceAll(part, substitute(by)) : text.replace(/(?:)/gu, substitute(by)),
  ),
  replace_first: onText((text, part = '', by) => text.replace(part, substitute(by))),
  escape: keepNil(escapeHtml),
  h: keepNil(escapeHtml),
  xml_escape: onText((text) => escapeHtml(text).replaceAll('&#39;', '&apos;')),
  url_encode: keepNil(formEncode),
  url_decode: keepNil((text) => decodePath(text.replaceAll('+', ' ')) ?? text),
  cgi_escape: onText(formEncode),
  uri_escape: keepNil(escapeUri),
  normalize_whitespace: onText((text) => splitWords(text).join(' ')),
  slugify: (input, mode) => (isNil(input) ? input : slugify(toText(input), toText(mode))),
  inspect: (input) => escapeText(inspect(input)).replaceAll('"', '&quot;'),
  jsonify: (input) => toJson(input),

  default(input, fallback = '', options) {
    const isSet = isTruthy(asHash(options).get('allow_false')) ? !isNil(input) : isTruthy(input);
    return isSet && !isEmpty(input) ? input : fallback;
  },

  truncate(input, length = 50, ellipsis = '...') {
    const characters = [...toText(input)];
    const end = toText(ellipsis);
    if (characters.length <= toInteger(length)) return isNil(input) ? input : toText(input);
    return characters.slice(0, Math.max(0, toInteger(length) - [...end].length)).join('') + end;
  },

  truncatewords(input, count = 15, ellipsis = '...') {
    const text = toText(input);
    const most = Math.max(1, toInteger(count));
    const words = splitWords(text);
    // Ruby counts the nothing after a final space as one more word.
    const isLonger = words.length + Number(/[ \t-\r]$/.test(text)) > most;
    return isLonger ? words.slice(0, most).join(' ') + toText(ellipsis) : input;
  },

  slice(input, offset, length) {
    const items = Array.isArray(input) ? input : [...toText(input)];
    const from = toInteger(offset) + (toInteger(offset) < 0 ? items.length : 0);
    const part = from < 0 ? [] : items.slice(from, from + Math.max(0, isNil(length) ? 1 : toInteger(length)));
    return Array.isArray(input) ? part : part.join('');
  },
};
