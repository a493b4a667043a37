import type { Command } from 'just-bash';
import { command, inputOf, original, readFile } from './command.js';
import { temporaryPath } from './files.js';

/** Stands in for a newline inside a record, while the record passes as one line. */
const FOLD = '\x01';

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
    else flags.push(flag.slice(0, 2), value);
  }
  const program = programs.length > 0 ? programs.join('\n') : (rest.shift() ?? '');

  const separator =
    /\bRS\s*=\s*"((?:\\n)*|.)"/.exec(program)?.[1] ?? flags.find((flag) => flag.startsWith('RS='))?.slice(3);
  if (separator === undefined || separator === '\\n') return original(context, [...flags, program, ...rest]);

  const text = await inputOf(context, rest);
  const records =
    separator.length === 1 ? text.split(separator) : text.replace(/^\n+/, '').trimEnd().split(/\n\n+/);
  if (records.at(-1) === '') records.pop();
  const file = await temporaryPath(context);
  await context.fs.writeFile(file, records.map((record) => `${record.replaceAll('\n', FOLD)}\n`).join(''));
  const result = await original(context, [...flags, `{ gsub(/\\001/, "\\n") }\n${program}`, file]);
  await context.fs.rm(file);
  return result;
});
