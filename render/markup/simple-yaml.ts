import type { Values } from './fields.js';

/** Text that YAML reads as itself: it begins with a letter or a digit, and has nothing that could end it early. */
const WORDS = String.raw`[\p{L}\p{N}](?:[\p{L}\p{N} .,;!?'"()/&+_=%@*’–—-]|:(?=[\p{L}\p{N}/]))*`;
const ITEM = String.raw`[\p{L}\p{N}][\p{L}\p{N} ._+-]*`;
const QUOTED = String.raw`"([^"\\\p{C}\p{Zl}\p{Zp}]*)"`;
const LINE = new RegExp(
  String.raw`^([A-Za-z][\w-]{0,99}): (?:(${WORDS})|${QUOTED}|\[(${ITEM}(?:, ?${ITEM})*)\])$`,
  'u',
);
const MAX_LENGTH = 4096;

/**
 * Most front matter is lines of `key: words`, `key: "words"` and `key: [a, b]`. Reading those here makes the
 * survey of a large upload several times faster than the YAML library does. Undefined for anything else.
 */
export function readSimpleYaml(text: string): Values | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const values: Values = {};
  for (const line of text.split('\n')) {
    if (line === '') continue;
    const [, key, words, quoted, list] = LINE.exec(line) ?? [];
    if (!key || key in values) return undefined;
    values[key] = words?.trimEnd() ?? quoted ?? (list as string).split(',').map((item) => item.trim());
  }
  return values;
}
