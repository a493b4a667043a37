/** File commands that just-bash lacks, or has only in part. */
import { posix } from 'node:path';
import type { Command, ExecResult, FsStat } from 'just-bash';
import { strftime } from '../../../text/strftime.js';
import { type CommandContext, command, joinLines, parseFlags, readInput, runOriginal } from './command.js';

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
  const { values, positionals } = parseFlags(args, {
    format: { type: 'string', short: 'c' },
    printf: { type: 'string' },
    dereference: { type: 'boolean', short: 'L' },
  });
  const format =
    values.printf?.replace(/\\[nt0]/g, (code) => ({ n: '\n', t: '\t' })[code.slice(1)] ?? '\0') ??
    `${values.format ?? '  File: %n\n  Size: %s\t%F'}\n`;
  let output = '';
  for (const name of positionals) {
    const found = await fs.stat(fs.resolvePath(cwd, name));
    output += format.replace(/%(.)/g, (_, letter: string) =>
      String(STAT_FIELDS.find(([letters]) => letters.includes(letter))?.[1](found, name) ?? '?'),
    );
  }
  return output;
});

const realpath = command('realpath', async (args, { fs, cwd }) => {
  const { values, positionals } = parseFlags(args, {
    'relative-to': { type: 'string' },
    'canonicalize-existing': { type: 'boolean', short: 'e' },
    'canonicalize-missing': { type: 'boolean', short: 'm' },
    'no-symlinks': { type: 'boolean', short: 's' },
    quiet: { type: 'boolean', short: 'q' },
  });
  const from = values['relative-to'];
  const lines: string[] = [];
  for (const name of positionals) {
    const path = fs.resolvePath(cwd, name);
    if (!values['canonicalize-missing'])
      await fs.realpath(values['canonicalize-existing'] ? path : posix.dirname(path));
    lines.push(from === undefined ? path : posix.relative(fs.resolvePath(cwd, from), path) || '.');
  }
  return joinLines(lines);
});

/** The first unused name in /tmp, so that it is the same on every run. */
async function temporaryPath({ fs }: CommandContext): Promise<string> {
  for (let count = 1; ; count++) if (!(await fs.exists(`/tmp/tmp.${count}`))) return `/tmp/tmp.${count}`;
}

/** Runs just-bash's own command with `text` as its last file argument. */
export async function runOriginalOn(
  context: CommandContext,
  args: string[],
  text: string,
): Promise<ExecResult> {
  const file = await temporaryPath(context);
  await context.fs.writeFile(file, text);
  const result = await runOriginal(context, [...args, file]);
  await context.fs.rm(file);
  return result;
}

const mktemp = command('mktemp', async (args, context) => {
  const path = await temporaryPath(context);
  if (args.some((arg) => /^(-\w*d\w*|--directory)$/.test(arg))) await context.fs.mkdir(path);
  else await context.fs.writeFile(path, '');
  return `${path}\n`;
});

const cmp = command('cmp', async (args, context) => {
  const { values, positionals } = parseFlags(args, { silent: { type: 'boolean', short: 's' } });
  const [a = '-', b = '-'] = positionals;
  if ((await readInput(context, [a])) === (await readInput(context, [b]))) return '';
  return { stdout: values.silent ? '' : `${a} ${b} differ\n`, stderr: '', exitCode: 1 };
});

export const fileCommands: Command[] = [stat, realpath, mktemp, cmp];
