import { parseTz, strftime } from '../../../../text/data/strftime.js';
import type { Memory } from './memory.js';
import type { Streams } from './streams.js';
import type { Expression } from './syntax.js';
import type { Scalar, Table } from './values.js';
import { compare, sprintf, toNumber, toText } from './values.js';

export interface Reference {
  get(): Scalar;
  set(value: Scalar): void;
}

/** What a built-in function needs from the interpreter. */
export interface BuiltInCall {
  /** The arguments' values. A regular expression's value is its source. */
  values: Scalar[];
  nodes: Expression[];
  memory: Memory;
  streams: Streams;
  /** The variable, element or field that an argument names. By default, `$0`. */
  reference(node?: Expression): Promise<Reference>;
  now(): number;
}

type BuiltIn = (call: BuiltInCall) => Scalar | Promise<Scalar>;

const length = (text: string): number => [...text].length;
const onText =
  (apply: (...texts: string[]) => Scalar): BuiltIn =>
  ({ values }) =>
    apply(...values.map((value) => toText(value)));
const onNumbers =
  (apply: (...numbers: number[]) => number): BuiltIn =>
  ({ values }) =>
    apply(...values.map(toNumber));

/** Replaces the contents of the array that an argument names. */
function fillTable(memory: Memory, node: Expression | undefined, items: Scalar[], firstKey = 1): number {
  const table = namedTable(memory, node);
  table.clear();
  for (const [at, item] of items.entries()) table.set(String(at + firstKey), item);
  return items.length;
}

function namedTable(memory: Memory, node: Expression | undefined): Table {
  if (node?.kind !== 'variable') throw new Error('an array is expected');
  return memory.table(node.name);
}

const substitute =
  (last: number): BuiltIn =>
  async ({ values: [pattern, replacement], nodes, memory, reference }) => {
    const target = await reference(nodes[2]);
    const fill = ([found]: string[]): string =>
      toText(replacement).replace(/\\\\(?=\\?&)|\\?&/g, (token) =>
        token === '&' ? (found as string) : token.slice(1),
      );
    const { text, count } = memory.pattern(toText(pattern)).replace(toText(target.get()), fill, 1, last);
    if (count > 0) target.set(text);
    return count;
  };

const sortTable =
  (items: (table: Table) => Scalar[]): BuiltIn =>
  ({ nodes: [from, to = from], memory }) =>
    fillTable(memory, to, items(namedTable(memory, from)).sort(compare));

export const BUILT_INS: Record<string, BuiltIn> = {
  length: ({ values: [value], nodes: [node], memory }) =>
    (node?.kind === 'variable' ? memory.cell(node.name).table?.size : undefined) ??
    length(toText(node ? value : memory.field(0))),
  substr({ values: [text, start, count = Number.POSITIVE_INFINITY] }) {
    const from = Math.max(Math.trunc(toNumber(start)), 1) - 1;
    return [...toText(text)].slice(from, from + Math.max(0, toNumber(count))).join('');
  },
  index: onText((text = '', part = '') =>
    text.includes(part) ? length(text.slice(0, text.indexOf(part))) + 1 : 0,
  ),
  tolower: onText((text = '') => text.toLowerCase()),
  toupper: onText((text = '') => text.toUpperCase()),
  sprintf: ({ values: [format, ...values] }) => sprintf(toText(format), values),
  split: ({ values: [text, , separator], nodes, memory }) =>
    fillTable(
      memory,
      nodes[1],
      memory.split(
        toText(text),
        nodes[2] ? toText(separator) : memory.text('FS'),
        nodes[2]?.kind === 'regexp' || undefined,
      ),
    ),
  sub: substitute(1),
  gsub: substitute(Number.POSITIVE_INFINITY),
  gensub({ values: [pattern, replacement, which, text], nodes, memory }) {
    const first = toNumber(which) || 1;
    const last = /^g/i.test(toText(which)) ? Number.POSITIVE_INFINITY : first;
    const fill = (groups: string[]): string =>
      toText(replacement).replace(/\\(.)|&/gs, (_, escaped = '0') =>
        /\d/.test(escaped) ? (groups[escaped] ?? '') : escaped,
      );
    return memory
      .pattern(toText(pattern))
      .replace(toText(nodes[3] ? text : memory.field(0)), fill, first, last).text;
  },
  match({ values: [value, pattern], nodes, memory }) {
    const text = toText(value);
    const match = memory.pattern(toText(pattern)).exec(text);
    if (nodes[2])
      fillTable(
        memory,
        nodes[2],
        Array.from(match ?? [], (group = '') => ({ text: group })),
        0,
      );
    memory.set('RSTART', match ? length(text.slice(0, match.index)) + 1 : 0);
    memory.set('RLENGTH', match ? length(match[0]) : -1);
    return memory.get('RSTART');
  },
  asort: sortTable((table) => [...table.values()]),
  asorti: sortTable((table) => [...table.keys()]),
  int: onNumbers(Math.trunc),
  sqrt: onNumbers(Math.sqrt),
  exp: onNumbers(Math.exp),
  log: onNumbers(Math.log),
  sin: onNumbers(Math.sin),
  cos: onNumbers(Math.cos),
  atan2: onNumbers(Math.atan2),
  rand: () => Math.random(),
  srand: () => 0,
  systime: ({ now }) => Math.floor(now() / 1000),
  mktime({ values: [text] }) {
    const [year = 0, month = 1, ...rest] = toText(text).trim().split(/\s+/).map(Number);
    return rest.length < 4 ? -1 : Date.UTC(year, month - 1, ...rest.slice(0, 4)) / 1000;
  },
  strftime: ({ values: [format = '%a %b %e %T %Z %Y', seconds], nodes, memory, now }) =>
    strftime(
      toText(format),
      nodes[1] ? toNumber(seconds) * 1000 : now(),
      parseTz(toText(memory.table('ENVIRON').get('TZ'))) ?? 'UTC',
    ),
  system: ({ values: [script], streams }) => streams.system(toText(script)),
  close: ({ values: [name], streams }) => streams.close(toText(name)),
  fflush: () => 0,
};
