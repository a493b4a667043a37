import { isUtf8 } from 'node:buffer';
import type { Command, SimpleCommandNode, WordNode } from 'just-bash';
import { command } from '../commands/command.js';
import type { Workaround } from './syntax-tree.js';
import { call, group, isCommand, literalText, statement } from './syntax-tree.js';

/**
 * just-bash 3.6's `read` and `mapfile` store raw bytes in variables, which garbles non-ASCII text, so a second
 * command decodes them. Its `read -u 3` does not share its place with `<&3`, so it becomes that.
 */
export const readAsText: Workaround = (node) => {
  if (!isCommand(node, 'read', 'mapfile', 'readarray')) return undefined;
  const descriptor = node.args.findIndex((arg) => literalText(arg) === '-u');
  const number = descriptor === -1 ? undefined : literalText(node.args[descriptor + 1]);
  if (number) {
    node.args.splice(descriptor, 2);
    node.redirections.push(...call(`: <&${number}`).redirections);
  }
  const array = arrayName(node);
  const decoding = array
    ? call(`__decode_items $? ${array} "\${${array}[@]}"`)
    : call('__decode $? REPLY', ...node.args.filter(isPlainWord));
  return group([statement(node), statement(decoding)]);
};

/** A word that can be expanded a second time without any effect. */
const isPlainWord = (word: WordNode): boolean => !JSON.stringify(word).includes('Substitution"');

function arrayName({ name, args }: SimpleCommandNode): string | undefined {
  const texts = args.map((arg) => literalText(arg) ?? '');
  const isName = (text = ''): boolean => /^[A-Za-z_]\w*$/.test(text);
  if (literalText(name) === 'read')
    return texts.find((text, at) => isName(text) && /^-[rs]*a$/.test(texts[at - 1] ?? ''));
  return isName(texts.at(-1)) && !/^-[a-z]*[dnOsu]$/.test(texts.at(-2) ?? '') ? texts.at(-1) : 'MAPFILE';
}

function decode(value: string): string {
  const bytes = Buffer.from(value, 'latin1');
  return bytes.toString('latin1') === value && isUtf8(bytes) ? bytes.toString() : value;
}

/** Each takes the built-in's exit code first, and returns it. */
export const decodeCommands: Command[] = [
  command('__decode', async ([status, ...names], { env }) => {
    let stderr = '';
    for (const name of names) {
      const value = env.get(name);
      if (value) env.set(name, decode(value));
      if (
        value &&
        /^-[rs]*[nN]/m.test(names.join('\n')) &&
        /[\x80-\xff]/.test(value) &&
        decode(value) === value
      )
        stderr = 'read: -n counts bytes, and has split a character\n';
    }
    return { stdout: '', stderr, exitCode: Number(status) };
  }),
  command('__decode_items', async ([status, name = '', ...items], { assignShellVariable }) => {
    for (const [index, item] of items.entries()) {
      if (decode(item) !== item) await assignShellVariable?.(name, decode(item), String(index));
    }
    return { stdout: '', stderr: '', exitCode: Number(status) };
  }),
];
