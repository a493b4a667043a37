import type { Command } from 'just-bash';
import { command, readFile, readInput, runOriginal } from './command.js';
import { runOriginalOn } from './files.js';

/** Stands in for a newline inside a record, while the record passes as one line. */
const FOLD = '\x01';

/**
 * Constructs that just-bash's awk gets wrong. Strings and regular expressions are matched in order to skip
 * them.
 */
const MISREAD =
  />>?\s*"\/dev\/stdout"|\blength\b(?! ?\()|(?<=[{;] ?)\w+\[[^\]\n]*\](?= ?[;}])|"(?:\\.|[^"\\\n])*"|(?<=^|[\s(,~!])\/(?:\\.|[^/\\\n])+\//g;

const SETS_SEPARATOR = /\b((?:OFS ?= ?)?FS ?= ?(?:OFS ?= ?)?)"([|.*+?$(){}[])"/g;

/** Adds `-f` and `RS` to the interpreter's awk, which takes one program and reads only lines. */
export const awk: Command = command('awk', async (args, context) => {
  const flags: string[] = [];
  const programs: string[] = [];
  const rest = [...args];
  while (/^-./.test(rest[0] ?? '')) {
    const flag = rest.shift() as string;
    if (flag === '--') break;
    const value = flag.slice(2) || (rest.shift() ?? '');
    if (flag.startsWith('-f')) programs.push(await readFile(context, value));
    else flags.push(...flagFor(flag.slice(0, 2), value));
  }
  const program = respelled(programs.length > 0 ? programs.join('\n') : (rest.shift() ?? ''));

  while (/^\w+=/.test(rest[0] ?? '')) flags.push(...flagFor('-v', rest.shift() as string));
  const separator =
    /\bRS\s*=\s*"((?:\\n)*|.)"/.exec(program)?.[1] ?? flags.find((flag) => flag.startsWith('RS='))?.slice(3);
  if (separator === undefined || separator === '\\n')
    return runOriginal(context, [...flags, program, ...rest]);

  const text = await readInput(context, rest);
  const records =
    separator.length === 1 ? text.split(separator) : text.replace(/^\n+/, '').trimEnd().split(/\n\n+/);
  if (records.at(-1) === '') records.pop();
  const folded = records.map((record) => `${record.replaceAll('\n', FOLD)}\n`).join('');
  return runOriginalOn(context, [...flags, `{ gsub(/\\001/, "\\n") }\n${program}`], folded);
});

const respelled = (program: string): string =>
  program
    .replace(
      SETS_SEPARATOR,
      (_, names: string, character: string) =>
        `${names.includes('OFS') ? `OFS = "${character}"; ` : ''}FS = "${literal(character)}"`,
    )
    .replace(MISREAD, (found) => {
      if (found === 'length') return 'length($0)';
      // Naming an element is enough to make it.
      if (found.endsWith(']')) return `${found} = ${found}`;
      return found.startsWith('>') ? '' : found;
    });

/** A field separator of one character is no regular expression, though the interpreter takes it for one. */
const literal = (separator: string): string => separator.replace(/^[|.*+?$(){}[]$/, '[$&]');

function flagFor(flag: string, value: string): string[] {
  if (flag === '-v' && value.startsWith('FS=')) return ['-F', literal(value.slice('FS='.length))];
  return [flag, flag === '-F' ? literal(value) : value];
}
