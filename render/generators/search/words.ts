/** Splits text into the words of the index. The server and the reader's browser both use it. */

const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}ー';
/** A run of a script that has no spaces, or else a word or an identifier. ASCII is tried first, since it is quicker. */
export const RUN = new RegExp(
  `\\w+(?![\\w\\x80-\\u{10ffff}])|([${UNSPACED}]+)|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}_])+`,
  'gu',
);
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');
const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
const MAX_LENGTH = 40;

/** Lower case, with no accents. */
export const fold = (text: string): string =>
  /[^ -~]/.test(text)
    ? text
        .normalize('NFKD')
        .toLowerCase()
        .replace(/[\u0300-\u036f]|[ßæœøłđıς]/g, (letter) => LETTERS[letter] ?? '')
        .normalize('NFC')
    : text.toLowerCase();

/**
 * Text without spaces gives every pair of characters. For the index, its last character is a word too, so that a search
 * for any one character finds it as a prefix; and an identifier also gives its parts.
 */
export function splitWords(text: string, use: 'index' | 'query'): string[] {
  const words: string[] = [];
  for (const run of fold(text).match(RUN) ?? []) {
    if (IS_UNSPACED.test(run)) {
      const characters = [...run];
      const count = use === 'query' ? Math.max(1, characters.length - 1) : characters.length;
      for (let at = 0; at < count; at++) words.push(characters[at] + (characters[at + 1] ?? ''));
    } else {
      words.push(run.slice(0, MAX_LENGTH));
      if (use === 'index' && run.includes('_'))
        for (const part of run.split('_')) if (part) words.push(part.slice(0, MAX_LENGTH));
    }
  }
  return words;
}
