/** Wrappers that translate GNU flags into the ones that just-bash's commands know. */
import type { Command } from 'just-bash';
import { command, joinLines, readInput, runOriginal, splitLines } from './command.js';
import { runOriginalOn } from './files.js';

const LONG_FLAGS: Record<string, Record<string, string>> = {
  cut: { '--delimiter': '-d', '--fields': '-f', '--characters': '-c', '--bytes': '-c', '-b': '-c' },
  tail: { '--lines': '-n', '--bytes': '-c' },
};

const respelled = (name: string, respell: (args: string[]) => string[]): Command =>
  command(name, (args, context) => runOriginal(context, respell(args)));

const longFlags = Object.entries(LONG_FLAGS).map(([name, flags]) =>
  respelled(name, (args) =>
    args.flatMap((arg) => {
      const [, flag = '', value] = /^(-[\w-]+)(?:=(.*))?$/s.exec(arg) ?? [];
      return flags[flag] ? [flags[flag], value ?? []].flat() : arg;
    }),
  ),
);

/** Drops find's symlink flags: a site has no symlinks. */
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
  // With -I, an item is a whole line.
  const byLines = flags.includes('-I') && !flags.some((flag) => /^(-0|-d|--null)$/.test(flag));
  return [...flags, ...(byLines ? ['-d', '\\n'] : []), ...rest];
});

/** Takes octal escapes, such as `\0`. */
const tr = respelled('tr', (args) =>
  args.map((arg) =>
    arg.replace(/\\([0-7]{1,3})|\\./g, (raw, octal?: string) =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : raw,
    ),
  ),
);

/** With no file, it reads its input. */
const paste = respelled('paste', (args) =>
  args.some((arg, index) => !/^-./.test(arg) && !/^-s?d$/.test(args[index - 1] ?? ''))
    ? args
    : [...args, '-'],
);

/** Adds `-n -N`: all but the last N lines. */
const head = command('head', async (raw, context) => {
  const args = raw.flatMap((arg) => (/^-q./.test(arg) ? ['-q', `-${arg.slice(2)}`] : arg));
  const [count, ...files] = args
    .join('\0')
    .replace(/^(-n\0?|--lines=)/, '-n')
    .split('\0');
  if (!count?.startsWith('-n-')) return runOriginal(context, args);
  return joinLines(splitLines(await readInput(context, files)).slice(0, Number(count.slice(2)) || undefined));
});

const shuffled = (lines: string[]): string[] =>
  lines
    .map((line) => ({ line, rank: Math.random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ line }) => line);

const shuf = command('shuf', async (args, context) => {
  const [, count, rest = ''] = /^(?:-n\0?(\d+)\0?)?(.*)$/s.exec(args.join('\0')) ?? [];
  const lines = splitLines(await readInput(context, rest ? rest.split('\0') : []));
  return joinLines(shuffled(lines).slice(0, count ? Number(count) : undefined));
});

/** Adds `-R`, and `-z` for its input, for which NULs and line ends change places. */
const sort = command('sort', async (raw, context) => {
  const args = raw.flatMap(
    (arg) =>
      /^(-[a-jl-su-zV]+)([kt].*)$/
        .exec(arg)
        ?.slice(1)
        .map((part, at) => (at ? `-${part}` : part)) ?? arg,
  );
  if (args[0] === '-R') return joinLines(shuffled(splitLines(await readInput(context, args.slice(1)))));
  const at = args.findIndex((arg) => /^(-[bfhnruV]*z[bfhnruV]*|--zero-terminated)$/.test(arg));
  if (at === -1) return runOriginal(context, args);

  const swapped = (text: string): string => text.replace(/[\0\n]/g, (end) => (end === '\n' ? '\0' : '\n'));
  const others = args.toSpliced(
    at,
    1,
    ...(/^-\w\w/.test(args[at] as string) ? [String(args[at]).replace('z', '')] : []),
  );
  const result = await runOriginalOn(context, others, swapped(await readInput(context)));
  return { ...result, stdout: swapped(result.stdout) };
});

/** GNU's counts are seven columns wide, which scripts rely on to cut them off. */
const uniq = command('uniq', async (args, context) => {
  const result = await runOriginal(context, args);
  if (!args.some((arg) => /^(-[a-z]*c|--count)/.test(arg))) return result;
  return { ...result, stdout: result.stdout.replace(/^ *(\d+)/gm, (_, count: string) => count.padStart(7)) };
});

export const flagCommands: Command[] = [...longFlags, find, xargs, tr, paste, head, shuf, sort, uniq];
