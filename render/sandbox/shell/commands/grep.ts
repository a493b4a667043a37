import { posix } from 'node:path';
import type { ExecResult } from 'just-bash';
import type { CommandContext } from './command.js';
import { command, errorText, joinLines, orStdin, readInput, splitLines } from './command.js';
import type { ParsedOptions } from './options.js';
import { parseOptions } from './options.js';
import { Pattern, translate, WORD } from './posix-regexp.js';

const LETTERS = 'EFGPe:f:ivwxclLm:oqsHhnA:B:C:rRaIzZ\x01:\x02:\x03:\x04::';
const [INCLUDE, EXCLUDE, EXCLUDE_DIR, IGNORED] = ['\x01', '\x02', '\x03', '\x04'] as const;
const LONG = {
  'extended-regexp': 'E',
  'fixed-strings': 'F',
  'perl-regexp': 'P',
  regexp: 'e',
  file: 'f',
  'ignore-case': 'i',
  'invert-match': 'v',
  'word-regexp': 'w',
  'line-regexp': 'x',
  count: 'c',
  'files-with-matches': 'l',
  'files-without-match': 'L',
  'max-count': 'm',
  'only-matching': 'o',
  quiet: 'q',
  silent: 'q',
  'no-messages': 's',
  'with-filename': 'H',
  'no-filename': 'h',
  'line-number': 'n',
  'after-context': 'A',
  'before-context': 'B',
  context: 'C',
  recursive: 'r',
  null: 'Z',
  include: INCLUDE,
  exclude: EXCLUDE,
  'exclude-dir': EXCLUDE_DIR,
  color: IGNORED,
};

export const grepCommands = Object.entries({ grep: '-G', egrep: '-E', fgrep: '-F' }).map(([name, syntax]) =>
  command(name, (args, context) => grep(parseOptions([syntax, ...args], LETTERS, { long: LONG }), context)),
);

async function grep(options: ParsedOptions, context: CommandContext): Promise<ExecResult> {
  const { operands, has, get } = options;
  const pattern = await compilePatterns(options, context);
  const isRecursive = has('r') || has('R');
  const files = isRecursive
    ? await listFiles(operands.length > 0 ? operands : [''], options, context)
    : orStdin(operands);
  const showsName =
    has('H') ||
    (!has('h') && (operands.length > 1 || files.some((file) => file !== '-' && !operands.includes(file))));
  const separator = has('z') ? '\0' : '\n';
  let [stdout, stderr, hasMatch] = ['', '', false];

  for (const file of files) {
    const text = await readInput(context, [file]).catch((error) => {
      stderr += `grep: ${errorText(error)}\n`;
    });
    if (text === undefined) continue;
    const name = file === '-' ? '(standard input)' : file;
    const lines = splitLines(text, separator);
    const selected = lines
      .flatMap((line, at) => (pattern.test(line) === has('v') ? [] : at))
      .slice(0, Number(get('m') ?? lines.length));
    hasMatch ||= selected.length > 0;
    if (has('l') || has('L'))
      stdout += selected.length > 0 === has('l') ? name + (has('Z') ? '\0' : '\n') : '';
    else if (has('c')) stdout += `${showsName ? `${name}:` : ''}${selected.length}\n`;
    else
      stdout += joinLines(
        formatMatches(
          { lines, selected, pattern, name: showsName ? name : undefined, followsOutput: stdout !== '' },
          options,
        ),
        separator,
      );
  }
  const exitCode = stderr && !(has('q') && hasMatch) ? 2 : Number(!hasMatch);
  return { stdout: has('q') ? '' : stdout, stderr: has('s') ? '' : stderr, exitCode };
}

/** Without `-e` or `-f`, this takes the first operand off the list. */
async function compilePatterns(
  { list, operands, has }: ParsedOptions,
  context: CommandContext,
): Promise<Pattern> {
  const patterns: string[] = [];
  for (const [letter, value] of list) {
    if (letter === 'e') patterns.push(...value.split('\n'));
    if (letter === 'f') patterns.push(...splitLines(await readInput(context, [value])));
  }
  if (!has('e') && !has('f')) patterns.push(...(operands.shift() ?? '').split('\n'));
  const syntax = has('F') ? 'fixed' : has('E') ? 'extended' : 'basic';
  let source = patterns.map((each) => (has('P') ? translatePerl(each) : translate(each, syntax))).join('|');
  if (patterns.length === 0) source = '[]';
  if (has('x')) source = `^(?:${source})$`;
  else if (has('w')) source = `(?<!${WORD})(?:${source})(?!${WORD})`;
  return new Pattern(source, has('i') ? 'i' : '', { longest: !has('P') });
}

/** JavaScript reads most of Perl's syntax. It lacks `\K`, and refuses needless escapes and stray brackets. */
const translatePerl = (pattern: string): string =>
  pattern
    .replace(/^(.*)\\K/s, '(?<=$1)')
    .replace(/\\[pP]\{\w+\}|\\.|\[\^?\]?(?:\\.|[^\]])*\]|\{\d+,?\d*\}|[{}\]]/gs, (token) =>
      token.length === 1 ? `\\${token}` : token,
    )
    .replace(/\\(.)/gs, (token, sign: string) => (/\w/.test(sign) ? token : translate(sign, 'fixed')));

async function listFiles(
  paths: string[],
  options: ParsedOptions,
  context: CommandContext,
): Promise<string[]> {
  const { fs, cwd } = context;
  const isListed = (letter: string, path: string): boolean =>
    options.list.some(([each, glob]) => each === letter && globToRegExp(glob).test(posix.basename(path)));
  const files: string[] = [];
  for (const path of paths) {
    const folder = fs.resolvePath(cwd, path);
    if (!(await fs.stat(folder).catch(() => undefined))?.isDirectory) {
      if (!isListed(EXCLUDE, path) && (!options.has(INCLUDE) || isListed(INCLUDE, path))) files.push(path);
    } else if (!isListed(EXCLUDE_DIR, path)) {
      const children = (await fs.readdir(folder)).map((name) => path.replace(/([^/])$/, '$1/') + name);
      files.push(...(await listFiles(children, options, context)));
    }
  }
  return files;
}

const globToRegExp = (glob: string): RegExp =>
  new RegExp(
    `^${translate(
      glob
        .replace(/[.+^$(){}|]/g, '\\$&')
        .replaceAll('*', '.*')
        .replaceAll('?', '.'),
      'extended',
    )}$`,
    'su',
  );

interface FileMatches {
  lines: string[];
  selected: number[];
  pattern: Pattern;
  name?: string;
  followsOutput: boolean;
}

function formatMatches(
  { lines, selected, pattern, name, followsOutput }: FileMatches,
  { has, get }: ParsedOptions,
): string[] {
  const prefix = (at: number, mark: string): string =>
    (name ? name + mark : '') + (has('n') ? at + 1 + mark : '');
  if (has('o'))
    return selected.flatMap((at) =>
      [...pattern.matchAll(lines[at] as string)].flatMap(([found]) => (found ? prefix(at, ':') + found : [])),
    );

  const [before = 0, after = 0] = ['B', 'A'].map((letter) => Number(get(letter) ?? get('C') ?? 0));
  const isSelected = new Set(selected);
  const output: string[] = [];
  let next = -1;
  for (const match of selected) {
    const start = Math.max(match - before, next, 0);
    if (before + after > 0 && start > next && (followsOutput || output.length > 0)) output.push('--');
    for (next = start; next <= Math.min(match + after, lines.length - 1); next++)
      output.push(prefix(next, isSelected.has(next) ? ':' : '-') + lines[next]);
  }
  return output;
}
