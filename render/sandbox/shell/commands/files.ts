/** File commands that just-bash lacks, or has only in part. */
import { posix } from 'node:path';
import type { Command, FsStat } from 'just-bash';
import { strftime } from '../../../text/data/strftime.js';
import { type CommandContext, command, joinLines, readInput } from './command.js';
import { parseOptions } from './options.js';

const seconds = (stat: FsStat): number => Math.floor(stat.mtime.getTime() / 1000);
const moment = (stat: FsStat): string => strftime('%F %T.%N %z', stat.mtime.getTime(), 'UTC');

const STAT_FIELDS: [letters: string, read: (stat: FsStat, name: string) => string | number][] = [
  ['n', (_, name) => name],
  ['N', (_, name) => `'${name}'`],
  ['s', (stat) => stat.size],
  ['F', (stat) => (stat.isDirectory ? 'directory' : 'regular file')],
  ['a', () => 755],
  ['A', (stat) => `${stat.isDirectory ? 'd' : '-'}rwxr-xr-x`],
  ['UG', () => 'user'],
  ['WXYZ', seconds],
  ['wxyz', moment],
  ['%', () => '%'],
];

const stat = command('stat', async (args, { fs, cwd }) => {
  const { operands, get } = parseOptions(args, 'c:P:L', {
    long: { format: 'c', printf: 'P', dereference: 'L' },
  });
  const format =
    get('P')?.replace(/\\[nt0]/g, (code) => ({ n: '\n', t: '\t' })[code.slice(1)] ?? '\0') ??
    `${get('c') ?? '  File: %n\n  Size: %s\t%F'}\n`;
  let output = '';
  for (const name of operands) {
    const found = await fs.stat(fs.resolvePath(cwd, name));
    output += format.replace(/%(.)/g, (_, letter: string) =>
      String(STAT_FIELDS.find(([letters]) => letters.includes(letter))?.[1](found, name) ?? '?'),
    );
  }
  return output;
});

const realpath = command('realpath', async (args, { fs, cwd }) => {
  const long = {
    'relative-to': 'R',
    'canonicalize-existing': 'e',
    'canonicalize-missing': 'm',
    'no-symlinks': 's',
    quiet: 'q',
  };
  const { operands, has, get } = parseOptions(args, 'R:emsq', { long });
  const from = get('R');
  const lines: string[] = [];
  for (const name of operands) {
    const path = fs.resolvePath(cwd, name);
    if (!has('m')) await fs.realpath(has('e') ? path : posix.dirname(path));
    lines.push(from === undefined ? path : posix.relative(fs.resolvePath(cwd, from), path) || '.');
  }
  return joinLines(lines);
});

/** The first unused name in /tmp, so that it is the same on every run. */
async function temporaryPath({ fs }: CommandContext): Promise<string> {
  for (let count = 1; ; count++) if (!(await fs.exists(`/tmp/tmp.${count}`))) return `/tmp/tmp.${count}`;
}

const mktemp = command('mktemp', async (args, context) => {
  const path = await temporaryPath(context);
  if (args.some((arg) => /^(-\w*d\w*|--directory)$/.test(arg))) await context.fs.mkdir(path);
  else await context.fs.writeFile(path, '');
  return `${path}\n`;
});

const cmp = command('cmp', async (args, context) => {
  const { operands, has } = parseOptions(args, 's', { long: { silent: 's' } });
  const [a = '-', b = '-'] = operands;
  if ((await readInput(context, [a])) === (await readInput(context, [b]))) return '';
  return { stdout: has('s') ? '' : `${a} ${b} differ\n`, stderr: '', exitCode: 1 };
});

export const fileCommands: Command[] = [stat, realpath, mktemp, cmp];
