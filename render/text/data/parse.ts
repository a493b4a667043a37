/** Parses the YAML and TOML of front matter and configuration into `Data`. JSON is read as YAML. */

import { parse as parseToml, TomlError } from 'smol-toml';
import { Problem, warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import { lineCounter } from '../lines.js';
import type { SourceText } from '../source-text.js';
import { type Data, isLiteral, isTable, type Literal, literal, type Table, TYPE, tableOf } from './data.js';
import { parseLenientYaml } from './lenient-yaml.js';
import { parseYaml } from './yaml.js';

const LIMITS = { values: 100_000, depth: 32 };
/** A key of TOML whose value is a date, as in `date = 2020-01-02T03:04:05Z`. */
const TOML_DATE = /^([ \t]*[\w-]+[ \t]*=[ \t]*)(\d{4}-\d\d-\d\d(?:[Tt ]\d[\d:.Zz+-]*)?)/gm;

/** `what` names the text in errors. With `warn`, YAML that is not valid is read as its author most likely meant it. */
export function parseTable(
  format: 'yaml' | 'toml',
  { path, text, line }: SourceText,
  what: string,
  warn?: Reporter,
): Table {
  const lines = text.trimEnd().split('\n');
  const fail = (reason: string, at = line): never => {
    const location = { path, line: Math.min(at, line + lines.length - 1) };
    throw new Problem('invalid', `${what} is not valid ${format.toUpperCase()}: ${reason}`, location);
  };

  function readToml(): unknown {
    try {
      // The parser would roll February 30 over into March, so it is given each date as a literal.
      return parseToml(text.replace(TOML_DATE, `$1{ ${JSON.stringify(TYPE)} = "date", text = "$2" }`));
    } catch (error) {
      const reason = (error as Error).message.replace(/^Invalid TOML document: |\n.*/gs, '');
      return fail(reason, error instanceof TomlError ? line + error.line - 1 : line);
    }
  }

  function readYaml(): unknown {
    const { value, error } = parseYaml(text);
    if (warn && (error || typeof value === 'string'))
      return parseLenientYaml(lines, line, {
        fail,
        warn: (message, at) => warn(warning(message, { path, line: at })),
      });
    return error ? fail(error.reason, lineCounter(text, line)(error.at)) : value;
  }

  const data = toData((format === 'toml' ? readToml() : readYaml()) ?? {}, fail);
  return isTable(data) ? data : fail('expected keys with values');
}

/** Makes `Data` of what a parser gave. The limits stop a few aliases from expanding to fill the memory. */
export function toData(parsed: unknown, fail: (reason: string) => never, limits = LIMITS): Data {
  let count = 0;
  const convert = (value: unknown, depth: number): Data => {
    if (++count > limits.values) fail(`its aliases or lists expand to more than ${limits.values} values`);
    if (depth > limits.depth) fail(`it nests more than ${limits.depth} levels deep`);
    if (Array.isArray(value)) return value.map((each) => convert(each, depth + 1));
    if (value instanceof Date) return literal('date', value.toISOString());
    if (typeof value !== 'object' || value === null) return value as Data;
    if (isLiteral(value as Data)) return literal((value as Literal)[TYPE], String((value as Literal).text));
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return tableOf(entries.map(([key, each]) => [String(key), convert(each, depth + 1)]));
  };
  return convert(parsed, 0);
}

/** The line on which a key is set, for diagnostics. */
export function findKeyLine({ text, line }: SourceText, key: string): number {
  const keyOf = (each: string): string | undefined =>
    each
      .trimStart()
      .toLowerCase()
      .split(/[ \t:=]/, 1)[0];
  return line + Math.max(text.split('\n').map(keyOf).indexOf(key), 0);
}
