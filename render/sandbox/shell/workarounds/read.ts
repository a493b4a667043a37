/** just-bash 3.6's `read` and `mapfile` store raw bytes in variables, which garbles non-ASCII text. */
import { isUtf8 } from 'node:buffer';
import { type Command, parse, type TransformPlugin } from 'just-bash';
import { command } from '../commands/command.js';

/** Aliases, because a function cannot take the place of those built-ins. */
const PRELUDE = parse(`
shopt -s expand_aliases; alias read=__read mapfile='__array mapfile' readarray='__array mapfile'
__read() {
  case " $1 $2 $3 " in
    *" -a "* | *" -ra "*) __array read "$@" ;;
    *) builtin read "$@"; __decode $? "$@" ;;
  esac
}
__array() {
  builtin "$@"
  set -- $? "\${@: -1}"
  case $2 in '' | mapfile | [0-9]* | *[^A-Za-z0-9_]*) set -- $1 MAPFILE ;; esac
  eval "__decode_items $1 $2 \\"\\\${$2[@]}\\""
}`);

/** A transform plugin, so that the aliases also reach the scripts that `sh` starts. */
export const readAsText: TransformPlugin = {
  name: 'read-as-text',
  transform({ ast }) {
    // xargs and find run a bare name, and add its arguments to whichever command comes first.
    const isBareName = ast.statements.length === 1 && !/\s/.test(ast.statements[0]?.sourceText ?? '');
    return { ast: isBareName ? ast : { ...ast, statements: [...PRELUDE.statements, ...ast.statements] } };
  },
};

function decoded(value: string): string {
  const bytes = Buffer.from(value, 'latin1');
  return bytes.toString('latin1') === value && isUtf8(bytes) ? bytes.toString() : value;
}

/**
 * Decode the variables that the built-in has set. Each takes the built-in's exit code first, and returns it.
 */
export const decodeCommands: Command[] = [
  command('__decode', async ([status, ...args], { env }) => {
    for (const name of [...args, 'REPLY']) {
      const value = env.get(name);
      if (value) env.set(name, decoded(value));
    }
    return { stdout: '', stderr: '', exitCode: Number(status) };
  }),
  command('__decode_items', async ([status, name = '', ...items], { assignShellVariable }) => {
    for (const [index, item] of items.entries()) {
      const text = decoded(item);
      if (text !== item) await assignShellVariable?.(name, text, String(index));
    }
    return { stdout: '', stderr: '', exitCode: Number(status) };
  }),
];
