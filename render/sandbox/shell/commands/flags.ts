/** GNU spellings that real scripts use, put into the ones that the interpreter's commands know. */
import type { Command } from 'just-bash';
import { asLines, command, inputOf, linesOf, original } from './command.js';

const LONG_FLAGS: Record<string, Record<string, string>> = {
  cut: { '--delimiter': '-d', '--fields': '-f', '--characters': '-c', '--bytes': '-c', '-b': '-c' },
  tail: { '--lines': '-n', '--bytes': '-c' },
  sed: { '--expression': '-e', '--regexp-extended': '-E' },
};

const respelled = (name: string, respell: (args: string[]) => string[]): Command =>
  command(name, (args, context) => original(context, respell(args)));

const longFlags = Object.entries(LONG_FLAGS).map(([name, flags]) =>
  respelled(name, (args) =>
    args.flatMap((arg) => {
      const [, flag = '', value] = /^(-[\w-]+)(?:=(.*))?$/s.exec(arg) ?? [];
      return flags[flag] ? [flags[flag], value ?? []].flat() : arg;
    }),
  ),
);

/** A site has no links to follow. */
const find = respelled('find', (args) => args.filter((arg, index) => index > 0 || !/^-[HLP]$/.test(arg)));

/** Parts `-n1` and `-I{}` from their values, as far as the command that xargs is to run. */
const xargs = respelled('xargs', (args) => {
  const flags: string[] = [];
  const rest = [...args];
  while (rest[0]?.startsWith('-')) {
    const flag = rest.shift() as string;
    if (/^-[nIdPL]/.test(flag))
      flags.push(flag.slice(0, 2).replace('L', 'n'), flag.slice(2) || (rest.shift() ?? ''));
    else flags.push(flag);
  }
  return [...flags, ...rest];
});

/** Adds `-n -N`: all but the last N lines. */
const head = command('head', async (args, context) => {
  const [count, ...files] = args
    .join('\0')
    .replace(/^(-n\0?|--lines=)/, '-n')
    .split('\0');
  if (!count?.startsWith('-n-')) return original(context, args);
  return asLines(linesOf(await inputOf(context, files)).slice(0, Number(count.slice(2)) || undefined));
});

const shuf = command('shuf', async (args, context) => {
  const [, count, rest = ''] = /^(?:-n\0?(\d+)\0?)?(.*)$/s.exec(args.join('\0')) ?? [];
  const lines = linesOf(await inputOf(context, rest ? rest.split('\0') : []));
  const shuffled = lines.map((line) => ({ line, rank: Math.random() })).sort((a, b) => a.rank - b.rank);
  return asLines(shuffled.slice(0, count ? Number(count) : undefined).map(({ line }) => line));
});

export const flagCommands: Command[] = [...longFlags, find, xargs, head, shuf];
