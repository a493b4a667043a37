/** YAML as Ruby reads it, with its types: `yes` is true, and `2020-01-02` is a date. */

import { parseDocument, visit } from 'yaml';
import { type Diagnostic, Problem, warning } from '../../../common/problem.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import type { Value } from '../../templates/liquid/values.js';
import { asHash, type Hash, Time, toFloat } from '../../templates/liquid/values.js';
import { lineCounter } from '../../text/lines.js';
import type { SourceText } from '../../text/source-text.js';

const MAX_VALUES = 2_000_000;
const MAX_DEPTH = 64;
const TIME = /^\d{4}-\d\d?-\d\d?(?:(?:[Tt]|\s+)\d\d?:\d\d:\d\d(?:\.\d*)?\s*(Z|[-+]\d\d?:?(?:\d\d)?)?)?$/;
/** Ruby accepts these. */
const TOLERATED = ['MULTIPLE_DOCS', 'BAD_INDENT', 'TAG_RESOLVE_FAILED'];
/** A line at the margin that starts no key or item. Ruby lets a quoted text go on there. */
const CONTINUATION = /^(?![\s#-]|[^\s:]{1,80}:(\s|$)|$)/gm;

export function parseTypedYaml({ path, text, line }: SourceText, timeZone: string): Value {
  const fail = (reason: string, offset = 0): never => {
    throw new Problem('invalid', `this is not valid YAML: ${reason}`, {
      path,
      line: lineCounter(text, line)(offset),
    });
  };
  const [document, error] = parse(text);
  const [mended, remaining] = error ? parse(text.replace(CONTINUATION, '    ')) : [document];
  if (error && remaining) fail(error.message, error.pos[0]);
  visit(mended, {
    Scalar(key, node) {
      if (key !== 'key' && node.type === 'PLAIN' && !node.tag && typeof node.value === 'string')
        node.value = parseScalar(node.value, timeZone);
    },
  });
  let count = 0;
  const convert = (value: unknown, depth: number): Value => {
    if (++count > MAX_VALUES || depth > MAX_DEPTH) fail('it nests too deeply, or its aliases expand too far');
    if (Array.isArray(value)) return value.map((each) => convert(each, depth + 1));
    return value instanceof Map
      ? new Map(Array.from(value, ([key, each]) => [String(key), convert(each, depth + 1)]))
      : (value as Value);
  };
  try {
    return convert(mended.toJS({ mapAsMap: true, maxAliasCount: -1 }), 0);
  } catch (thrown) {
    if (thrown instanceof Problem) throw thrown;
    return fail((thrown as Error).message);
  }
}

function parse(
  text: string,
): [ReturnType<typeof parseDocument>, ReturnType<typeof parseDocument>['errors'][0]?] {
  const document = parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });
  return [document, document.errors.find(({ code }) => !TOLERATED.includes(code))];
}

function parseScalar(text: string, timeZone: string): Value {
  if (/^(~|null|)$/i.test(text)) return null;
  if (/^(true|yes|on|false|no|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
  if (/^[-+]?(0|[1-9](?:[\d_,]*\d)?)$/.test(text) && text.length < 16)
    return Number(text.replace(/[_,]/g, ''));
  if (/^0[0-7]+$/.test(text)) return Number.parseInt(text, 8);
  if (/^[-+]?\d*\.\d+$/.test(text)) return toFloat(Number(text));
  const [whole, offset] = TIME.exec(text) ?? [];
  const isDay = text.length <= 10;
  // A time that states no offset is in UTC, and is shown in the site's zone.
  const time = whole && parseTime(text, isDay ? timeZone : 'UTC');
  return time ? new Time(time.ms, offset ? time.zone : timeZone, isDay) : text;
}

export interface Sections {
  /** Absent if the file has no front matter. */
  head?: SourceText;
  body: SourceText;
}

/** Jekyll's front matter begins on the first line, and takes the blank lines after it. */
export function splitSource(path: string, text: string): Sections {
  const opening = /^---[ \t]*\n/.exec(text)?.[0];
  if (!opening) return { body: { path, text, line: 1 } };
  const closing = Object.assign(/^(?:---|\.\.\.)\s*$\n?/gm, { lastIndex: opening.length });
  const end = closing.exec(text);
  return {
    head: { path, text: text.slice(opening.length, end?.index ?? 0), line: 2 },
    body: { path, text: text.slice(closing.lastIndex), line: lineCounter(text)(closing.lastIndex) },
  };
}

/** As in Jekyll, front matter that cannot be read is a warning, and the page goes without it. */
export function parseFrontMatter(
  { head }: Sections,
  timeZone: string,
  report: (diagnostic: Diagnostic) => void,
): Hash {
  try {
    return asHash(head && parseTypedYaml(head, timeZone));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    report(warning(`${error.message}; the front matter is not used`, error.location));
    return new Map();
  }
}
