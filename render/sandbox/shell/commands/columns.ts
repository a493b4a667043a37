/** Commands that work within lines. As in GNU's, a character here is a byte. */

import type { Command } from 'just-bash';
import { bytesResult, command, joinLines, orStdin, readByteLines, readBytes, toBytes } from './command.js';
import { parseOptions } from './options.js';
import { decodeEscape, Pattern, translate } from './posix-regexp.js';

const cut = command('cut', async (args, context) => {
  const long = {
    delimiter: 'd',
    fields: 'f',
    characters: 'c',
    bytes: 'c',
    'only-delimited': 's',
    complement: 'C',
    'output-delimiter': 'O',
  };
  const { operands, has, get } = parseOptions(args, 'd:f:c:b:sCO:', { long });
  const ranges = (get('f') ?? get('c') ?? get('b') ?? '').split(',').map((range) => {
    const [, from, dash, to] = /^(?=.*\d)(\d*)(-?)(\d*)$/.exec(range) ?? [];
    if (from === undefined) throw new Error(`invalid list '${range}'`);
    return { from: Number(from || 1), to: dash ? Number(to || Number.POSITIVE_INFINITY) : Number(from) };
  });
  const isChosen = (_: string, at: number): boolean =>
    ranges.some(({ from, to }) => at + 1 >= from && at < to) !== has('C');
  const delimiter = has('f') ? toBytes(get('d') ?? '\t') || '\0' : '';
  const lines = (await readByteLines(context, operands)).flatMap((line) => {
    if (!line.includes(delimiter)) return has('s') ? [] : line;
    return line
      .split(delimiter)
      .filter(isChosen)
      .join(has('O') ? toBytes(get('O') as string) : delimiter);
  });
  return bytesResult(joinLines(lines));
});

const BYTES = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));

/** Expands the ranges, classes and escapes of one of tr's sets. */
function expandSet(set: string): string[] {
  const item = String.raw`\\[0-7]{1,3}|\\.|.`;
  const tokens = toBytes(set).matchAll(
    new RegExp(String.raw`(\[:\w+:\])|\[(${item})\*\]|(${item})(?:-(${item}))?`, 'gs'),
  );
  const decode = (token: string): string => (token.length > 1 ? decodeEscape(token) : token);
  return [...tokens].flatMap(([, className, repeated, from = repeated ?? '', to = from]) => {
    if (!className) return BYTES.slice(decode(from).charCodeAt(0), decode(to).charCodeAt(0) + 1);
    const pattern = new Pattern(translate(`[${className}]`, 'basic'));
    return BYTES.slice(0, 128).filter((byte) => pattern.test(byte));
  });
}

const tr = command('tr', async (args, context) => {
  const long = { complement: 'c', delete: 'd', 'squeeze-repeats': 's' };
  const { operands, has } = parseOptions(args, 'cCds', { long, stopAtOperand: true });
  const [listed, second] = operands.map(expandSet);
  if (!listed || (!second && !has('d') && !has('s'))) throw new Error('missing operand');
  const first = has('c') || has('C') ? BYTES.filter((byte) => !listed.includes(byte)) : listed;
  const mapping = new Map(
    first.map((byte, at) => [byte, has('d') ? '' : (second?.[at] ?? second?.at(-1) ?? byte)]),
  );
  const squeezed = new Set(has('s') ? (second ?? first) : []);
  const mapped = (await readBytes(context, '-')).replace(/./gs, (byte) => mapping.get(byte) ?? byte);
  return bytesResult(mapped.replace(/(.)\1+/gs, (run, byte: string) => (squeezed.has(byte) ? byte : run)));
});

const paste = command('paste', async (args, context) => {
  const { operands, has, get } = parseOptions(args, 'sd:', { long: { serial: 's', delimiters: 'd' } });
  const delimiters = (toBytes(get('d') ?? '\t').match(/\\.|./gs) ?? ['']).map((each) =>
    each.length > 1 ? decodeEscape(each).replace('\0', '') : each,
  );
  const join = (cells: string[]): string =>
    cells.map((cell, at) => (at > 0 ? delimiters[(at - 1) % delimiters.length] : '') + cell).join('');
  // Every `-` takes its lines in turn from the one standard input.
  const stdin = await readByteLines(context, []);
  const columns: string[][] = [];
  for (const file of orStdin(operands))
    columns.push(file === '-' ? stdin : await readByteLines(context, [file]));
  if (has('s')) return bytesResult(joinLines(columns.map(join)));
  const rows: string[] = [];
  while (columns.some((lines) => lines.length > 0))
    rows.push(join(columns.map((lines) => lines.shift() ?? '')));
  return bytesResult(joinLines(rows));
});

/** `od` with one byte to a column, in hex, octal or decimal, or as characters. */
const od = command('od', async (args, context) => {
  const { operands, has, get } = parseOptions(args, 'A:t:cv');
  const type = has('c') ? 'c' : get('t');
  if (!/^(c|[xou]1)$/.test(type ?? '')) throw new Error('only -c, -tx1, -to1 and -tu1 are supported');
  const show = (byte: string): string => {
    const code = byte.charCodeAt(0);
    if (type === 'x1') return ` ${code.toString(16).padStart(2, '0')}`;
    const name = '0abtnvfr'['\0\x07\b\t\n\v\f\r'.indexOf(byte)];
    const character = type === 'c' && (name ? `\\${name}` : /[ -~]/.test(byte) && byte);
    return (character || (type === 'u1' ? String(code) : code.toString(8).padStart(3, '0'))).padStart(4);
  };
  const bytes = await readBytes(context, operands[0] ?? '-');
  const address = (at: number): string => (get('A') === 'n' ? '' : at.toString(8).padStart(7, '0'));
  const rows = (bytes.match(/.{1,16}/gs) ?? []).map(
    (row, at) => address(at * 16) + [...row].map(show).join(''),
  );
  return joinLines([...rows, address(bytes.length)].filter(Boolean));
});

export const columnCommands: Command[] = [cut, tr, paste, od];
