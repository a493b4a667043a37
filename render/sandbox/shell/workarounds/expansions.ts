import { parse } from 'just-bash';
import type { Workaround } from './syntax-tree.js';
import { call, parseWord } from './syntax-tree.js';

/** just-bash 3.6 splits the arguments again in `for x; do`, so spell out `in "$@"`. */
export const implicitArguments: Workaround = (node) =>
  node.type === 'For' && !node.words ? { ...node, words: [parseWord('"$@"')] } : undefined;

/**
 * just-bash 3.6 evaluates expansions within arithmetic by itself, and gets `10#${m}` and `${s:1:2}` wrong. So they
 * are expanded as in a string first, as bash does.
 */
export const arithmeticExpansions: Workaround = (node) => {
  if (node.type !== 'ArithmeticExpansion' && node.type !== 'ArithmeticCommand') return undefined;
  const text = node.expression.originalText?.replaceAll('"', '');
  if (!text || !/#\$|\$\{#?\w+[^\w}]/.test(text)) return undefined;
  if (node.type === 'ArithmeticCommand') return { ...call(`let "${text}"`), redirections: node.redirections };
  return { type: 'CommandSubstitution', body: parse(`__sum="${text}"; echo $((__sum))`), legacy: false };
};

/** just-bash 3.6 joins `"${a[@]^^}"` into one word. There is no way round it, so the script gets a warning. */
export const arrayCaseWarning: Workaround = (node) => {
  if (
    node.type !== 'ParameterExpansion' ||
    node.operation?.type !== 'CaseModification' ||
    !node.parameter.endsWith('@]')
  )
    return undefined;
  const body = parse(`echo 'changing the case of an array joins its items' >&2`);
  return { type: 'DoubleQuoted', parts: [{ type: 'CommandSubstitution', body, legacy: false }, node] };
};
