/** Commands that select, count or reorder whole lines. */

import type { Command } from 'just-bash';
import {
  bytesResult,
  command,
  fromBytes,
  joinLines,
  orStdin,
  readByteLines,
  readBytes,
  readInput,
  splitLines,
  toBytes,
} from './command.js';
import { parseOptions } from './options.js';

const uniq = command('uniq', async (args, context) => {
  const long = {
    count: 'c',
    repeated: 'd',
    unique: 'u',
    'ignore-case': 'i',
    'skip-fields': 'f',
    'skip-chars': 's',
    'check-chars': 'w',
  };
  const { operands, has, get } = parseOptions(args, 'cduif:s:w:', { long });
  if (operands.length > 1) throw new Error('an output file is not supported');
  const skipped = new RegExp(
    `^(?:[ \\t]*[^ \\t]*){${Number(get('f') ?? 0)}}.{0,${Number(get('s') ?? 0)}}`,
    's',
  );
  const groups: { line: string; key: string; count: number }[] = [];
  for (const line of await readByteLines(context, operands)) {
    const key = (has('i') ? line.toLowerCase() : line)
      .replace(skipped, '')
      .slice(0, Number(get('w') ?? line.length));
    const last = groups.at(-1);
    if (last?.key === key) last.count++;
    else groups.push({ line, key, count: 1 });
  }
  const kept = groups.filter(({ count }) => !has(count > 1 ? 'u' : 'd'));
  return bytesResult(
    joinLines(kept.map(({ line, count }) => (has('c') ? `${String(count).padStart(7)} ${line}` : line))),
  );
});

/** Splits text into lines that keep their newlines. */
const splitAfterNewlines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

const tac = command('tac', async (args, context) => {
  let output = '';
  for (const file of orStdin(parseOptions(args, '').operands))
    output += splitAfterNewlines(await readBytes(context, file))
      .reverse()
      .join('');
  return bytesResult(output);
});

const [head, tail] = ['head', 'tail'].map((name) =>
  command(name, async (args, context) => {
    const modern = args.map((arg, at) => (at === 0 ? arg.replace(/^-(?=\d+$)|^(?=\+\d+$)/, '-n') : arg));
    const { operands, has, get } = parseOptions(modern, 'n:c:qv', {
      long: { lines: 'n', bytes: 'c', quiet: 'q', verbose: 'v' },
    });
    const amount = get('c') ?? get('n') ?? '10';
    if (!/^[+-]?\d+$/.test(amount)) throw new Error(`invalid number: '${amount}'`);
    const count = Math.abs(Number(amount));
    const hasHeaders = has('v') || (operands.length > 1 && !has('q'));
    const parts: string[] = [];
    for (const file of orStdin(operands)) {
      const bytes = await readBytes(context, file);
      const items = has('c') ? [...bytes] : splitAfterNewlines(bytes);
      const fromEnd = Math.max(0, items.length - count);
      const kept =
        name === 'head'
          ? items.slice(0, amount.startsWith('-') ? fromEnd : count)
          : items.slice(amount.startsWith('+') ? Math.max(0, count - 1) : fromEnd);
      parts.push((hasHeaders ? toBytes(`==> ${file} <==\n`) : '') + kept.join(''));
    }
    return bytesResult(parts.join(hasHeaders ? '\n' : ''));
  }),
) as [Command, Command];

const COUNTERS: Record<string, (bytes: string) => number> = {
  l: (bytes) => bytes.split('\n').length - 1,
  w: (bytes) => bytes.match(/[^ \t-\r]+/g)?.length ?? 0,
  m: (bytes) => [...fromBytes(bytes)].length,
  c: (bytes) => bytes.length,
  L: (bytes) =>
    fromBytes(bytes)
      .split('\n')
      .reduce((most, line) => Math.max(most, [...line].length), 0),
};

const wc = command('wc', async (args, context) => {
  const { operands, list, has } = parseOptions(args, 'lwmcL', {
    long: { lines: 'l', words: 'w', chars: 'm', bytes: 'c' },
  });
  const counters = Object.entries(COUNTERS).flatMap(([letter, count]) =>
    (list.length > 0 ? has(letter) : 'lwc'.includes(letter)) ? count : [],
  );
  const rows: [name: string, bytes: string][] = [];
  for (const file of orStdin(operands))
    rows.push([operands.length > 0 ? ` ${file}` : '', await readBytes(context, file)]);
  const all = rows.map(([, bytes]) => bytes).join('');
  // GNU's columns are as wide as the total size needs, which it cannot know for a pipe.
  const width = rows.length * counters.length === 1 ? 1 : operands.length > 0 ? String(all.length).length : 7;
  if (rows.length > 1) rows.push([' total', all]);
  return joinLines(
    rows.map(
      ([name, bytes]) => counters.map((count) => String(count(bytes)).padStart(width)).join(' ') + name,
    ),
  );
});

const shuf = command('shuf', async (args, context) => {
  const { operands, has, get } = parseOptions(args, 'n:ei:', { long: { 'head-count': 'n' } });
  const [from = 0, to = 0] = get('i')?.split('-').map(Number) ?? [];
  const lines = has('i')
    ? Array.from({ length: to - from + 1 }, (_, at) => String(from + at))
    : has('e')
      ? operands
      : splitLines(await readInput(context, operands));
  const shuffled = lines.map((line) => ({ line, rank: Math.random() })).sort((a, b) => a.rank - b.rank);
  return joinLines(shuffled.slice(0, Number(get('n') ?? lines.length)).map(({ line }) => line));
});

export const lineCommands: Command[] = [uniq, tac, head, tail, wc, shuf];
