/** POSIX regular expressions with what just-bash's lack: back-references, word boundaries and lookaround. */
import type { Command, ExecResult } from 'just-bash';
import { type CommandContext, command, joinLines, readInput, runOriginal, splitLines } from './command.js';

/** A bracket expression, in which a backslash is an ordinary character. */
export const BRACKETS = String.raw`\[\^?\]?(?:\[:\w+:\]|[^\]])*?\]`;

const CLASSES: Record<string, string> = {
  alnum: '\\p{L}\\d',
  alpha: '\\p{L}',
  cntrl: '\\p{Cc}',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  print: '\\P{C}',
  blank: ' \\t',
  digit: '\\d',
  lower: '\\p{Ll}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  upper: '\\p{Lu}',
  xdigit: '\\dA-Fa-f',
};
const WORD = '[\\p{L}\\d_]';
const [START, END] = [`(?<!${WORD})(?=${WORD})`, `(?<=${WORD})(?!${WORD})`];
const ESCAPES: Record<string, string> = {
  '<': START,
  '>': END,
  b: `(?:${START}|${END})`,
  w: WORD,
  W: '[^\\p{L}\\d_]',
};

/** In a basic expression, these are operators only in some places. */
const MISPLACED = String.raw`(?<=^\^?|\\[(|])\*|(?<!^|\\[(|])\^|\$(?!$|\\[)|])`;

/** A POSIX expression, basic or extended, with GNU's additions. */
export function posixRegExp(pattern: string, isExtended: boolean, flags = ''): RegExp {
  const tokens = String.raw`${BRACKETS}|\\.|${isExtended ? String.raw`\{[\d,]+\}` : MISPLACED}|[(){}|+?\]]`;
  const source = pattern.replace(new RegExp(tokens, 'gsu'), (token) => {
    if (token.startsWith('[')) {
      return token.replace(
        /\[:(\w+):\]|(?<=^\[\^?)\]|\\(?![nrtx])/g,
        (raw, name) => CLASSES[name] ?? `\\${raw}`,
      );
    }
    if (/^\{./.test(token)) return token;
    const character = token.replace(/^\\/, '');
    const isOperator = isExtended ? /^[()|+?]/.test(token) : /^\\[(){}|+?]/.test(token);
    if (isOperator) return character;
    return (
      ESCAPES[character] ?? (/[\dBnrsStx^$\\.*+?()[\]{}|]/.test(character) ? `\\${character}` : character)
    );
  });
  return new RegExp(source, `su${flags}`);
}

/** The interpreter would take `\<` and `\>` for plain characters. */
export const withWordEdges = (pattern: string): string =>
  pattern.replace(/\\./gs, (pair) => (pair === '\\<' || pair === '\\>' ? '\\b' : pair));

const grep = command('grep', async (args, context) => {
  const flags = args.filter((arg) => /^-\w+$/.test(arg)).join('');
  const [pattern = '', ...files] = args.filter((arg) => !/^-\w+$/.test(arg));
  const looksAround = /^[-oPih]*$/.test(flags) && flags.includes('P') && /\(\?<?[=!]/.test(pattern);
  if (!looksAround) return builtInGrep(context, args, flags);

  const wanted = new RegExp(pattern.replace(/^(.*)\\K/s, '(?<=$1)'), flags.includes('i') ? 'gi' : 'g');
  const lines: string[] = [];
  for (const file of files.length > 0 ? files : ['-']) {
    const label = files.length > 1 && !flags.includes('h') ? `${file}:` : '';
    for (const line of splitLines(await readInput(context, [file]))) {
      const found = line.match(wanted);
      for (const text of flags.includes('o') ? (found ?? []).filter(Boolean) : found ? [line] : [])
        lines.push(label + text);
    }
  }
  return { stdout: joinLines(lines), stderr: '', exitCode: lines.length > 0 ? 0 : 1 };
});

/** Adds `-s`, and `-H`, for which a second file is enough. */
async function builtInGrep(context: CommandContext, args: string[], flags: string): Promise<ExecResult> {
  const known = args.flatMap((arg, at) => {
    if (!/^-\w+$/.test(arg) || /^-(-|e)$/.test(args[at - 1] ?? ''))
      return flags.includes('F') ? arg : withWordEdges(arg);
    const rest = arg.replace(/[sH]/g, '');
    return rest === '-' ? [] : rest;
  });
  const result = await runOriginal(
    context,
    /H/.test(flags) && !/[cL]/.test(flags) ? [...known, '/dev/null'] : known,
  );
  return flags.includes('s') ? { ...result, stderr: '' } : result;
}

const expr = command('expr', async (args, context) => {
  const [text = '', operator, pattern = ''] = args[0] === 'match' ? [args[1], ':', args[2]] : args;
  if (operator !== ':' || args.length !== 3) return runOriginal(context, args);

  const match = posixRegExp(pattern, false, 'y').exec(text);
  const result = pattern.includes('\\(') ? (match?.[1] ?? '') : String([...(match?.[0] ?? '')].length);
  return { stdout: `${result}\n`, stderr: '', exitCode: /^0?$/.test(result) ? 1 : 0 };
});

export const patternCommands: Command[] = [grep, expr];
