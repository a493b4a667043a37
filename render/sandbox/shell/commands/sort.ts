import { bytesResult, command, joinLines, readByteLines, toBytes } from './command.js';
import { parseOptions } from './options.js';

const LONG = {
  reverse: 'r',
  'numeric-sort': 'n',
  'general-numeric-sort': 'g',
  'human-numeric-sort': 'h',
  'month-sort': 'M',
  'version-sort': 'V',
  'random-sort': 'R',
  'ignore-case': 'f',
  'dictionary-order': 'd',
  'ignore-leading-blanks': 'b',
  unique: 'u',
  stable: 's',
  key: 'k',
  'field-separator': 't',
  output: 'o',
  'zero-terminated': 'z',
  check: 'c',
};
const KEY = /^(\d+)(?:\.(\d+))?([a-zA-Z]*)(?:,(\d+)(?:\.(\d+))?([a-zA-Z]*))?$/;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

type Comparison = (a: string, b: string) => number;

const ascending = <Value>(a: Value, b: Value): number => (a < b ? -1 : a > b ? 1 : 0);

/** GNU sort, in byte order as under `LC_ALL=C.UTF-8`. */
export const sort = command('sort', async (args, context) => {
  const { operands, list, has, get } = parseOptions(args, 'rnghMVRfdbusk:t:o:zcCm', { long: LONG });
  const separator = has('z') ? '\0' : '\n';
  const modes = list.map(([letter]) => letter).join('');
  const fieldSeparator = get('t') && toBytes(get('t') as string).replace('\\0', '\0');
  const keys = list.flatMap(([letter, key]) =>
    letter === 'k' ? compareByKey(key, modes, fieldSeparator) : [],
  );
  if (keys.length === 0) keys.push(compareAs(modes));

  const byKeys: Comparison = (a, b) => keys.reduce((order, key) => order || key(a, b), 0);
  // Lines with equal keys are ordered by all their bytes, unless the sort is to be stable.
  const compare: Comparison = (a, b) =>
    byKeys(a, b) || (has('s') || has('u') ? 0 : ascending(a, b) * (has('r') ? -1 : 1));
  const lines = await readByteLines(context, operands, separator);
  const sorted = lines
    .toSorted(compare)
    .filter((line, at, all) => !has('u') || at === 0 || byKeys(all[at - 1] as string, line) !== 0);
  const output = joinLines(sorted, separator);

  if (has('c') || has('C')) {
    const isSorted = output === joinLines(lines, separator);
    return {
      stdout: '',
      stderr: isSorted || has('C') ? '' : 'sort: disorder\n',
      exitCode: Number(!isSorted),
    };
  }
  const file = get('o');
  if (file)
    await context.fs.writeFile(context.fs.resolvePath(context.cwd, file), Buffer.from(output, 'latin1'));
  return bytesResult(file ? '' : output);
});

function compareByKey(key: string, globalModes: string, separator: string | undefined): Comparison {
  const [, first, firstColumn = 1, firstModes, last, lastColumn, lastModes = ''] = KEY.exec(key) ?? [];
  if (!first) throw new Error(`invalid key '${key}'`);
  const modes = firstModes + lastModes || globalModes;
  const extract = (line: string): string => {
    // Without a separator, a field includes the blanks before it.
    const fields = separator ? line.split(separator) : line.split(/(?<![ \t])(?=[ \t])/);
    const chosen = fields.slice(Number(first) - 1, last ? Number(last) : undefined);
    if (modes.includes('b') && chosen[0]) chosen[0] = chosen[0].trimStart();
    if (Number(lastColumn)) chosen.push((chosen.pop() ?? '').slice(0, Number(lastColumn)));
    return chosen.join(separator ?? '').slice(Number(firstColumn) - 1);
  };
  const compare = compareAs(modes);
  return (a, b) => compare(extract(a), extract(b));
}

function compareAs(modes: string): Comparison {
  const values = new Map<string, number | string>();
  const value = (text: string): number | string => {
    if (!values.has(text)) values.set(text, sortValue(text, modes));
    return values.get(text) as number | string;
  };
  return (a, b) => ascending(value(a), value(b)) * (modes.includes('r') ? -1 : 1);
}

function sortValue(text: string, modes: string): number | string {
  if (modes.includes('R')) return Math.random();
  if (modes.includes('M')) return MONTHS.indexOf(text.trimStart().slice(0, 3).toLowerCase());
  if (modes.includes('g'))
    return Number.isNaN(Number.parseFloat(text)) ? Number.NEGATIVE_INFINITY : Number.parseFloat(text);
  if (/[nh]/.test(modes)) {
    const [, digits = 0, unit] = /^\s*(-?(?:\d+\.?\d*|\.\d+))([kKMGT])?/.exec(text) ?? [];
    return (
      Number(digits) * 1024 ** (unit && modes.includes('h') ? 'KMGT'.indexOf(unit.toUpperCase()) + 1 : 0)
    );
  }
  let key = modes.includes('b') ? text.trimStart() : text;
  if (modes.includes('d')) key = key.replace(/[^A-Za-z\d \t]/g, '');
  if (modes.includes('f')) key = key.replace(/[a-z]+/g, (run) => run.toUpperCase());
  // In a version, numbers compare by value, and letters come before punctuation. An extension counts last.
  if (modes.includes('V'))
    key = key
      .replace(/(\.[A-Za-z]\w*)+$/, '\0$&')
      .replace(/\d+|[^A-Za-z\0]/g, (run) => (/\d/.test(run) ? run.padStart(20, '0') : `\xff${run}`));
  return key;
}
