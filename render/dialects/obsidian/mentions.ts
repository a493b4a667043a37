/** The links, tags and file names in a note's text, found without rendering it. */

import { unescapeAll } from 'markdown-it/lib/common/utils.mjs';
import { findLinks } from '../../text/html.js';
import { decodePath } from '../../text/urls.js';
import { blankCode } from './comments.js';

const EMOJI = '\\p{Extended_Pictographic}\\p{Regional_Indicator}';
/** A tag has at least one character that is no digit. */
export const TAG = new RegExp(
  `(?<![^\\s>*_=~])#(?=[\\p{N}/-]*[\\p{L}_${EMOJI}])(?:[\\p{L}\\p{M}\\p{N}_/${EMOJI}-]|\\p{Emoji_Modifier}|\\u200d)+`,
  'gu',
);

/** `[[name#heading|label]]`. Its group is all that is before the label. */
const WIKILINK = /\[\[([^[\]\n]+?)(?:\\?\|[^[\]\n]*)?\]\]/g;
/** What follows `](` or `[label]:`, either as `<my scan.pdf>` or as `scan(1).pdf`. */
const DESTINATION = /\](?:\(|:)\s*(?:<([^<>\n]+)>|((?:\\.|[^\s()\\]|\([^\s()]*\))+))/g;
const HTML_TAG = /<[a-z][^<>]*>/gi;

const EXTENSION = /\.[a-z\d]{1,12}(?![a-z\d])/g;
const LONGEST_NAME = 255;

/** The names that a text links to, and its inline tags. Code has neither. */
export function findMentions(text: string): { links: string[]; tags: string[] } {
  const prose = blankCode(text);
  const addresses = [
    ...Array.from(prose.matchAll(DESTINATION), ([, bracketed, bare]) => unescapeAll(bracketed ?? bare ?? '')),
    ...findLinks(prose.match(HTML_TAG)?.join('') ?? '').map(({ href }) => href),
  ];
  const paths = addresses
    .filter((address) => !address.includes('://'))
    .map((address) => address.replace(/[#?].*/, ''))
    .map((path) => decodePath(path) ?? path);
  const names = Array.from(prose.matchAll(WIKILINK), ([, target = '']) => target.replace(/#.*/, '').trim());
  const words = prose.replace(WIKILINK, '[]').replace(HTML_TAG, '>');
  return {
    links: [...new Set([...names, ...paths])].filter(Boolean),
    tags: [...new Set(Array.from(words.matchAll(TAG), ([tag]) => tag.slice(1)))],
  };
}

/**
 * Every run of a text that may end in a file's name, in lower case. It knows no syntax, so that no way of writing a
 * link is missed, in a note or in any plugin's format.
 */
export function findNameEndings(text: string): string[] {
  const decoded = text.replace(/(%[\da-f]{2})+/gi, (escapes) => decodePath(escapes) ?? escapes);
  const endings = new Set<string>();
  for (const reading of new Set([text, unescapeAll(decoded)].map(asNameKey))) {
    for (const { 0: extension, index } of reading.matchAll(EXTENSION)) {
      const before = reading.slice(Math.max(0, index - LONGEST_NAME), index);
      const start = Math.max(before.lastIndexOf('/'), before.lastIndexOf('\n')) + 1;
      endings.add(before.slice(start) + extension);
    }
  }
  return [...endings];
}

/** Gives a test of whether one of `findNameEndings`' runs ends in a file's name. */
export function createNameTest(endings: string[]): (name: string) => boolean {
  const names = new Set<string>();
  for (const ending of endings) {
    names.add(ending);
    for (const { 0: mark, index } of ending.matchAll(/[^a-z\d]/g))
      names.add(ending.slice(index + mark.length));
  }
  return (name) => names.has(asNameKey(name));
}

const asNameKey = (text: string): string =>
  text
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\u00a0\u202f]/g, ' ');
