/** The interpreter's `read` leaves a variable holding bytes, which garble once they meet other text. */
import { isUtf8 } from 'node:buffer';
import { type Command, parse, type TransformPlugin } from 'just-bash';
import { command } from './command.js';

/** An alias, because a function cannot take the place of that built-in. */
const PRELUDE = parse(
  'shopt -s expand_aliases; alias read=__read; __read() { builtin read "$@"; __decode $? "$@"; }',
);

/** A plugin, so that it reaches the scripts that `sh` starts too. */
export const readAsText: TransformPlugin = {
  name: 'read-as-text',
  transform({ ast }) {
    // xargs and find run a bare name, and add its arguments to whichever command comes first.
    const isBareName = ast.statements.length === 1 && !/\s/.test(ast.statements[0]?.sourceText ?? '');
    return { ast: isBareName ? ast : { ...ast, statements: [...PRELUDE.statements, ...ast.statements] } };
  },
};

export const decode: Command = command('__decode', async ([status, ...args], { env }) => {
  for (const name of [...args, 'REPLY']) {
    const value = env.get(name) ?? '';
    const bytes = Buffer.from(value, 'latin1');
    if (value && bytes.toString('latin1') === value && isUtf8(bytes)) env.set(name, bytes.toString());
  }
  return { stdout: '', stderr: '', exitCode: Number(status) };
});
