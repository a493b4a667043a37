/** Reads, one key at a time, the front matter that people write and YAML refuses. */
import { parseYaml } from './yaml.js';

/** A key at the start of a line. Only a lower-case word counts as one without a space after its colon. */
export const KEY =
  /^(?:("[^"\n]+"|'[^'\n]+'|[\p{L}\p{N}_$][\p{L}\p{N}_$:. -]{0,60}?)[ \t]*:(?=\s|$)|([a-z_]+):(?!\/\/))/u;

const MAX_GUESSED_LENGTH = 4000;

export interface LenientReporter {
  warn(message: string, line: number): void;
  fail(reason: string, line: number): never;
}

interface Entry {
  lines: string[];
  line: number;
}

/** `line` is the number of the first of `lines`. */
export function parseLenientYaml(
  lines: string[],
  line: number,
  reporter: LenientReporter,
): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const entry of splitEntries(dedent(lines), line, /^(?![\s\]}]|-(\s|$))/)) {
    const [opening, spaced, tight] =
      KEY.exec(entry.lines[0] as string) ?? reporter.fail('expected a key and a colon', entry.line);
    const key = unquote((spaced ?? tight) as string);
    if (values.has(key)) reporter.warn(`"${key}" is given twice, and the last is used`, entry.line);
    if (tight) reporter.warn(`"${key}:" needs a space after it`, entry.line);
    values.set(
      key,
      parseValue(`"${key}"`, (entry.lines[0] as string).slice(opening.length), entry, reporter),
    );
  }
  return values;
}

/** Splits lines into entries at each line that `start` matches. Comments before the first entry are dropped. */
function splitEntries(lines: string[], firstLine: number, start: RegExp): Entry[] {
  const entries: Entry[] = [];
  for (const [index, text] of lines.entries()) {
    const isEmpty = /^\s*(#|$)/.test(text);
    if (!isEmpty && (entries.length === 0 || start.test(text)))
      entries.push({ lines: [text], line: firstLine + index });
    else entries.at(-1)?.lines.push(text);
  }
  return entries;
}

function parseValue(what: string, first: string, { lines, line }: Entry, reporter: LenientReporter): unknown {
  const below = lines
    .slice(1)
    .map((text) => text.replace(/^[ \t]+/, (indent) => indent.replaceAll('\t', '    ')));
  if (lines.some((text) => /^ *\t/.test(text)))
    reporter.warn(`${what} is indented with tabs, which were read as spaces`, line);
  const { value, error } = parseYaml([`key: ${first}`, ...below].join('\n'));
  if (!error) return (value as Map<string, unknown>).get('key');

  const rest = below.filter((text) => !/^\s*(#|$)/.test(text));
  if (first.trim() === '' && /^\s*-\s/.test(rest[0] ?? ''))
    return splitEntries(dedent(below), line + 1, /^-/).map((item) =>
      parseValue(`an item of ${what}`, (item.lines[0] as string).slice(1), item, reporter),
    );
  if (first.trim() === '' && KEY.test(rest[0]?.trim() ?? ''))
    return parseLenientYaml(below, line + 1, reporter);

  const text = [first, ...rest]
    .map((each) => each.trim())
    .join(' ')
    .trim();
  // Where a bracket or a quotation never closes, the keys below may be part of it, so no reading is safe.
  if (/^(\[[^\]]*|\{[^}]*|"[^"]*)$/.test(text) || text.length > MAX_GUESSED_LENGTH)
    reporter.fail(error.reason, line);
  const strayKey = below.findIndex((each) => /^\s*[a-z_]+:\s/.test(each));
  if (strayKey !== -1)
    reporter.fail(`a key is indented below ${what}, which already has a value`, line + 1 + strayKey);
  const items = /^\[([^[\]]*)\]$/.exec(text)?.[1];
  reporter.warn(
    `${what} is not valid YAML, and was read as ${items ? 'a list' : 'text'}; put ${items ? 'its items' : 'it'} in quotes`,
    line,
  );
  return items?.split(',').map((item) => unquote(item.trim())) ?? unquote(text);
}

const unquote = (text: string): string => /^(["'])(.*)\1$/.exec(text)?.[2] ?? text;

function dedent(lines: string[]): string[] {
  const indent = new RegExp(`^[ \\t]{0,${lines.find((text) => !/^\s*(#|$)/.test(text))?.search(/\S/) ?? 0}}`);
  return lines.map((text) => text.replace(indent, ''));
}
