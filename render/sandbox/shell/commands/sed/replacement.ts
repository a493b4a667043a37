import { decodeEscape } from '../posix-regexp.js';

const changeCase = (text: string, mark: string): string =>
  /u/i.test(mark) ? text.toUpperCase() : /l/i.test(mark) ? text.toLowerCase() : text;

/** Fills in the right side of an `s` command. `\U` and `\L` last until `\E`, while `\u` and `\l` change one character. */
export function fillReplacement(replacement: string, groups: (string | undefined)[]): string {
  let [lasting, next] = ['', ''];
  return replacement.replace(/\\(x[\da-fA-F]{2}|.)|&|[^\\&]+/gs, (token, escaped = '') => {
    if (/^[ULE]$/.test(escaped)) lasting = escaped;
    if (/^[ul]$/.test(escaped)) next = escaped;
    if (/^[ULEul]$/.test(escaped)) return '';

    const isGroup = token === '&' || /^\d$/.test(escaped);
    if (Number(escaped) >= groups.length) throw new Error(`${token} refers to no group`);
    const piece = isGroup ? (groups[Number(escaped)] ?? '') : escaped ? decodeEscape(token) : token;
    const text = changeCase(piece, lasting).replace(/^./su, (first) => changeCase(first, next));
    if (text) next = '';
    return text;
  });
}
