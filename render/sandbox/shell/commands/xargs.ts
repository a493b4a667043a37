import { quote } from '../quote.js';
import { command, readInput, runShell, splitLines } from './command.js';
import { parseOptions } from './options.js';
import { decodeEscape } from './posix-regexp.js';

const LONG = {
  null: '0',
  delimiter: 'd',
  'max-args': 'n',
  'max-lines': 'L',
  'no-run-if-empty': 'r',
  'max-procs': 'P',
};

/** Splits at blanks, and honours quotes and backslashes. */
const splitWords = (text: string): string[] =>
  (text.match(/(?:'[^'\n]*'|"[^"\n]*"|\\.|[^ \t\n])+/g) ?? []).map(unquote);

function unquote(word: string): string {
  return word.replace(/'([^']*)'|"([^"]*)"|\\(.)|['"]/g, (_, single, double, escaped) => {
    const text = single ?? double ?? escaped;
    if (text === undefined) throw new Error('unmatched quote; use -0 or -d');
    return text;
  });
}

export const xargs = command('xargs', async (args, context) => {
  const { operands, has, get } = parseOptions(args, '0d:n:L:I:rP:', { long: LONG, stopAtOperand: true });
  const [words, input, placeholder] = [
    operands.length > 0 ? operands : ['echo'],
    await readInput(context),
    get('I'),
  ];
  const delimiter = has('0') ? '\0' : get('d')?.replace(/^\\.+/, decodeEscape);
  const lines = splitLines(input).filter((line) => line.trim());
  const items = delimiter
    ? splitLines(input, delimiter).map((item) => [item])
    : placeholder
      ? lines.map((line) => [unquote(line.trimStart())])
      : has('L')
        ? lines.map(splitWords)
        : splitWords(input).map((word) => [word]);

  const size = placeholder ? 1 : Number(get('n') ?? get('L') ?? items.length) || 1;
  const calls = items.length === 0 && !has('r') && !placeholder ? [words] : [];
  for (let at = 0; at < items.length; at += size) {
    const batch = items.slice(at, at + size).flat();
    calls.push(
      placeholder ? words.map((word) => word.split(placeholder).join(batch[0])) : [...words, ...batch],
    );
  }
  const result = { stdout: '', stderr: '', exitCode: 0 };
  for (const call of calls) {
    const { stdout, stderr, exitCode } = await runShell(context, call.map(quote).join(' '));
    result.stdout += stdout;
    result.stderr += stderr;
    if (exitCode !== 0) result.exitCode = 123;
  }
  return result;
});
