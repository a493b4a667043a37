import type { Command } from 'just-bash';
import type { Budget } from '../command.js';
import { command, errorText, readInput } from '../command.js';
import { parseOptions } from '../options.js';
import { Interpreter } from './interpreter.js';
import { Memory } from './memory.js';
import { parseAwk } from './parse.js';
import { assignArgument, Streams } from './streams.js';

/** POSIX awk, with gawk's `gensub`, `asort`, time functions and three-argument `match`. */
export const awk = (name: string, newBudget: () => Budget, now: () => number): Command =>
  command(name, async (args, context) => {
    const { list, operands } = parseOptions(args, 'F:v:f:', {
      long: { 'field-separator': 'F', assign: 'v', file: 'f' },
      stopAtOperand: true,
    });
    const memory = new Memory();
    const files: string[] = [];
    for (const [letter, value] of list) {
      if (letter === 'f') files.push(value);
      else if (!assignArgument(memory, letter === 'F' ? `FS=${value}` : value))
        throw new Error(`-v ${value} is not an assignment`);
    }
    const program = parseAwk(files.length > 0 ? await readInput(context, files) : (operands.shift() ?? ''));
    for (const [at, text] of [name, ...operands].entries()) memory.table('ARGV').set(String(at), { text });
    memory.set('ARGC', operands.length + 1);
    for (const [key, text] of Object.entries(context.exportedEnv ?? {}))
      memory.table('ENVIRON').set(key, { text });

    const streams = new Streams(context, memory);
    const exitCode = await new Interpreter({ program, memory, streams, budget: newBudget(), now })
      .run()
      .catch((error) => {
        streams.stderr += `${name}: ${errorText(error)}\n`;
        return 2;
      });
    return { stdout: streams.stdout, stderr: streams.stderr, exitCode };
  });
