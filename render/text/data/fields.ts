/**
 * Parses the YAML and TOML of front matter and settings files. Keys are lower-cased, and scalars stay
 * strings.
 */

import { parse as parseToml, TomlError } from 'smol-toml';
import type { Diagnostic } from '../../../common/problem.js';
import { Problem, warning } from '../../../common/problem.js';
import { lineCounter } from '../lines.js';
import type { SourceText } from '../source-text.js';
import { parseLenientYaml } from './lenient-yaml.js';
import { parseYaml } from './yaml.js';

const MAX_DEPTH = 32;
const MAX_VALUES = 100_000;

export type FieldValue = string | FieldValue[] | { [key: string]: FieldValue };
export type Fields = Record<string, FieldValue>;

/** With `warn`, YAML that is not valid is read as its author most likely meant it. */
export function parseFields(
  format: 'yaml' | 'toml',
  { path, text, line }: SourceText,
  what: string,
  warn?: (diagnostic: Diagnostic) => void,
): Fields {
  const lines = text.trimEnd().split('\n');
  const fail = (reason: string, at = line): never => {
    throw new Problem('invalid', `${what} is not valid ${format.toUpperCase()}: ${reason}`, {
      path,
      line: Math.min(at, line + lines.length - 1),
    });
  };

  function readToml(): unknown {
    try {
      return parseToml(quoteDates(text));
    } catch (error) {
      const reason = (error as Error).message.replace(/^Invalid TOML document: |\n.*/gs, '');
      return fail(reason, error instanceof TomlError ? line + error.line - 1 : line);
    }
  }

  function readYaml(): unknown {
    const { value, error } = parseYaml(text);
    if (warn && (error || (value && typeof value === 'string')))
      return parseLenientYaml(lines, line, {
        fail,
        warn: (message, at) => warn(warning(message, { path, line: at })),
      });
    return error ? fail(error.reason, lineCounter(text, line)(error.at)) : value;
  }

  const parsed = format === 'toml' ? readToml() : readYaml();

  let count = 0;
  const plain = (value: unknown, depth: number): FieldValue => {
    if (++count > MAX_VALUES) fail(`its aliases or lists expand to more than ${MAX_VALUES} values`);
    if (depth > MAX_DEPTH) fail(`it nests more than ${MAX_DEPTH} levels deep`);
    if (Array.isArray(value)) return value.map((each) => plain(each, depth + 1));
    if (value instanceof Date) return value.toISOString();
    if (typeof value !== 'object' || value === null) return String(value ?? '');
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each, depth + 1)]));
  };
  const values = plain(parsed || {}, 0);
  return isTable(values) ? lowerCaseKeys(values) : fail('expected keys with values');
}

/** Quotes TOML dates so that `parseDate` gets them: the TOML parser would roll February 30 over into March. */
const quoteDates = (toml: string): string =>
  toml.replace(/^([ \t]*[\w-]+[ \t]*=[ \t]*)(\d{4}-\d\d-\d\d(?:[Tt ]\d[\d:.Zz+-]*)?)/gm, '$1"$2"');

export const isTable = (value: FieldValue | undefined): value is Fields =>
  typeof value === 'object' && !Array.isArray(value);

export const lowerCaseKeys = (values: Fields): Fields =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key.toLowerCase(), value]));

/** The trimmed text of a scalar. Undefined for an empty or null value, a list or a table. */
export function asText(value: FieldValue | undefined): string | undefined {
  return typeof value === 'string' && value.trim() !== '' && value !== '~' ? value.trim() : undefined;
}

export const isTrue = (value: FieldValue | undefined): boolean =>
  /^(true|yes|on|y|1)$/i.test(asText(value) ?? '');

export const isFalse = (value: FieldValue | undefined): boolean =>
  /^(false|no|off|n|0)$/i.test(asText(value) ?? '');

/** A list, or one piece of text that `separator` splits. An item may be a table with a `name`. */
export function asList(value: FieldValue | undefined, separator?: RegExp): string[] {
  const items = typeof value === 'string' && separator ? value.split(separator) : [value].flat();
  return [...new Set(items.flatMap((item) => asText(isTable(item) ? item.name : item) ?? []))];
}

/** The line on which a key is set, for diagnostics. */
export function findKeyLine({ text, line }: SourceText, key: string): number {
  const index = text.split('\n').findIndex(
    (each) =>
      each
        .trimStart()
        .toLowerCase()
        .split(/[ \t:=]/, 1)[0] === key,
  );
  return line + Math.max(index, 0);
}

export const asTable = (value: FieldValue | undefined): Fields => (isTable(value) ? value : {});
