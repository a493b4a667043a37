import type { Command } from 'just-bash';
import type { Budget, CommandContext } from '../command.js';
import { command, errorText, orStdin, readInput, splitLines } from '../command.js';
import type { ParsedOptions } from '../options.js';
import { parseOptions } from '../options.js';
import type { InputLine } from './editor.js';
import { Editor } from './editor.js';
import { parseSed } from './parse.js';

const LONG = {
  quiet: 'n',
  silent: 'n',
  expression: 'e',
  file: 'f',
  'regexp-extended': 'E',
  'in-place': 'i',
  separate: 's',
  'null-data': 'z',
  unbuffered: 'u',
  posix: 'u',
};

/** GNU sed, apart from `e`. */
export const sed = (newBudget: () => Budget): Command =>
  command('sed', async (args, context) => {
    const options = parseOptions(args, 'ne:f:Eri::szu', { long: LONG });
    const { operands, has, get } = options;
    const script = await readScript(options, context);
    const instructions = parseSed(script, has('E') || has('r') ? 'extended' : 'basic');
    const readable = new Map<string, string>();
    for (const { name, argument } of instructions) {
      if (/r/i.test(name)) readable.set(argument, await readInput(context, [argument]).catch(() => ''));
    }
    const separator = has('z') ? '\0' : '\n';
    const editor = new Editor({
      instructions,
      isQuiet: has('n') || script.startsWith('#n\n'),
      separator,
      readable,
      budget: newBudget(),
    });
    const save = (file: string, text: string): Promise<void> =>
      context.fs.writeFile(context.fs.resolvePath(context.cwd, file), text);

    let [stdout, stderr] = ['', ''];
    let joined: InputLine[] = [];
    for (const file of orStdin(operands)) {
      const text = await readInput(context, [file]).catch((error) => {
        stderr += `sed: ${errorText(error)}\n`;
      });
      if (text === undefined || editor.exitCode !== undefined) continue;
      const lines = splitLines(text, separator).map((line, at, all) => ({
        text: line,
        file,
        isTerminated: at < all.length - 1 || text.endsWith(separator),
      }));
      if (get('i')) await save(file + get('i'), text);
      if (has('i')) await save(file, editor.run(lines));
      else if (has('s')) stdout += editor.run(lines);
      else joined = joined.concat(lines);
    }
    stdout += editor.run(joined);
    for (const [file, text] of editor.written) await save(file, text);
    return { stdout, stderr, exitCode: editor.exitCode ?? (stderr ? 2 : 0) };
  });

/** Joins the `-e` and `-f` options. Without either, it takes the first operand off the list. */
async function readScript({ list, operands }: ParsedOptions, context: CommandContext): Promise<string> {
  const parts: string[] = [];
  for (const [letter, value] of list) {
    if (letter === 'e') parts.push(value);
    if (letter === 'f') parts.push(await readInput(context, [value]));
  }
  if (parts.length + operands.length === 0) throw new Error('there is no script');
  return parts.length > 0 ? parts.join('\n') : (operands.shift() as string);
}
