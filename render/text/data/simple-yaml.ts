import type { Data } from './data.js';
import { readScalar, readValue } from './scalars.js';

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
 * Reads front matter that is only lines of `key: words`, `key: "words"` and `key: [a, b]`, and returns undefined for
 * any other. A publish reads every page's front matter, and the YAML library is slow until V8 has compiled it.
 */
export function parseSimpleYaml(text: string): Map<string, Data> | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const values = new Map<string, Data>();
  for (const line of text.split('\n').filter(Boolean)) {
    const [, key, words, quoted, list] = LINE.exec(line) ?? [];
    if (!key || values.has(key)) return undefined;
    const items = list?.split(',').map((item) => readScalar(item.trim()));
    values.set(key, words ? readValue(key, words.trimEnd()) : (items ?? quoted));
  }
  return values;
}
