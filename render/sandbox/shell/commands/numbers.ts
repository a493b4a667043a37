import type { Command } from 'just-bash';
import { sprintf } from './awk/values.js';
import type { Budget } from './command.js';
import { command, runOriginal } from './command.js';
import { parseOptions } from './options.js';
import { Pattern, translate } from './posix-regexp.js';

export const seq = (newBudget: () => Budget): Command =>
  command('seq', async (args) => {
    // A negative number is an operand, and not an option.
    const { operands, has, get } = parseOptions(
      args.map((arg) => arg.replace(/^-[\d.]+$/, ' $&')),
      'ws:f:',
      { long: { 'equal-width': 'w', separator: 's', format: 'f' } },
    );
    const texts = operands.map((operand) => operand.trim());
    if (texts.length === 0 || texts.some((text) => text === '' || Number.isNaN(Number(text))))
      throw new Error(`invalid arguments: ${texts.join(' ')}`);
    const last = Number(texts.at(-1));
    const [first = 1, step = 1] = texts.slice(0, -1).map(Number);
    const precision = Math.max(0, ...texts.slice(0, -1).map((text) => text.split('.')[1]?.length ?? 0));
    const width = has('w')
      ? Math.max(...texts.map((text) => text.length), last.toFixed(precision).length)
      : 0;
    const budget = newBudget();
    const lines: string[] = [];
    for (let value = first; (last - value) * Math.sign(step) > -1e-9; value = first + lines.length * step) {
      budget();
      lines.push(sprintf(get('f') ?? `%0${width}.${precision}f`, [value]));
    }
    return lines.length > 0 ? `${lines.join(get('s') ?? '\n')}\n` : '';
  });

/** Adds POSIX patterns to just-bash's `expr`. */
export const expr = command('expr', async (args, context) => {
  const [text = '', operator, pattern = ''] = args[0] === 'match' ? [args[1], ':', args[2]] : args;
  if (operator !== ':' || args.length !== 3) return runOriginal(context, args);
  const match = new Pattern(`^(?:${translate(pattern, 'basic')})`).exec(text);
  const result = pattern.includes('\\(') ? (match?.[1] ?? '') : String([...(match?.[0] ?? '')].length);
  return { stdout: `${result}\n`, stderr: '', exitCode: /^0?$/.test(result) ? 1 : 0 };
});
