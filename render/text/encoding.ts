/** The one place where a source's bytes become text. */

import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import { iconv } from '../../common/iconv.js';
import { once } from '../../common/once.js';
import { warning } from '../../common/problem.js';
import type { Reporter } from '../contract/rule.js';
import { findDeclaredEncoding } from './declared-encoding.js';
import { lineCounter } from './lines.js';

const SAMPLE_BYTES = 16 * 1024;
const CHARACTER_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/** A run of three or more non-ASCII bytes, with the ASCII trail bytes that double-byte encodings use. */
const FOREIGN_WORD = /[\x80-\xff]{3}(?:[@-~]?[\x80-\xff])*[@-~]?/g;
const windows1252 = once(() =>
  iconv().decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), 'windows-1252'),
);

/** Text with LF line ends and no byte-order mark, however the file was saved. */
export function decodeText(bytes: Buffer, path: string, report: Reporter): string {
  const decoded = decode(bytes, (message, line) => report(warning(message, { path, line })));
  const text = decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function decode(bytes: Buffer, warn: (message: string, line?: number) => void): string {
  const marked = markedEncoding(bytes);
  if (marked) return iconv().decode(bytes, marked);
  const utf16 = unmarkedUtf16(bytes);
  if (!utf16 && isUtf8(bytes)) return bytes.toString();

  const mixed = utf16 ? undefined : decodeMixed(bytes);
  if (mixed) {
    warn('the file is UTF-8 but for some bytes, which were read as windows-1252', mixed.line);
    return mixed.text;
  }
  // Browsers read a page that says it is Latin-1 or ASCII as Windows-1252.
  const declared = findDeclaredEncoding(bytes)?.replace(
    /^(iso-?8859-1|latin-?1|(us-)?ascii)$/,
    'windows-1252',
  );
  if (!utf16 && declared && !declared.startsWith('utf') && iconv().encodingExists(declared))
    return iconv().decode(bytes, declared);
  const encoding = utf16 ?? guessCodePage(bytes);
  warn(`the file is not UTF-8, and was read as ${encoding}`);
  return iconv().decode(bytes, encoding);
}

/**
 * Decodes UTF-8 that has a few stray Windows-1252 bytes, and finds the first one's line. Undefined for other
 * text.
 */
function decodeMixed(bytes: Buffer): { text: string; line: number } | undefined {
  const latin1 = bytes.toString('latin1');
  let characters = 0;
  let strays = 0;
  let first = 0;
  const text = latin1.replace(CHARACTER_OR_STRAY, (found, at: number) => {
    if (found.length > 1) characters++;
    else if (strays++ === 0) first = at;
    return found.length > 1
      ? Buffer.from(found, 'latin1').toString()
      : (windows1252()[found.charCodeAt(0)] as string);
  });
  // Text in a two-byte code page has some pairs that pass for UTF-8, but many more that do not.
  return text.startsWith('\ufeff') || characters > strays * 2
    ? { text, line: lineCounter(latin1)(first) }
    : undefined;
}

/** Whether the bytes are text in no encoding that we read. */
export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, SAMPLE_BYTES).includes(0) && !markedEncoding(bytes) && !unmarkedUtf16(bytes);
}

function markedEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);

  if (mark === 'fffe0000') return 'UTF-32LE';
  if (mark === '0000feff') return 'UTF-32BE';
  if (mark.startsWith('fffe')) return 'UTF-16LE';
  return mark.startsWith('feff') ? 'UTF-16BE' : undefined;
}

/** Spaces, line ends and Latin letters all have a zero byte in UTF-16, and always on the same side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  let even = 0;
  let odd = 0;
  for (let at = 0; at < sample.length; at += 2) {
    if (sample[at] === 0) even++;
    if (sample[at + 1] === 0) odd++;
  }
  if (
    Math.max(even, odd) < Math.max(2, sample.length / 40) ||
    Math.min(even, odd) * 8 > Math.max(even, odd)
  ) {
    return undefined;
  }
  return odd > even ? 'UTF-16LE' : 'UTF-16BE';
}

const countNonAscii = (bytes: Uint8Array): number => bytes.filter((byte) => byte > 0x7f).length;

/**
 * The bytes to give the encoding detector. Non-Latin words are taken alone, since markup and English would
 * outweigh them, and repeated, since the detector is more confident on longer input.
 */
function detectionSample(sample: Buffer): Buffer {
  const words = Buffer.from(`${sample.toString('latin1').match(FOREIGN_WORD)?.join(' ') ?? ''} `, 'latin1');
  return countNonAscii(words) > countNonAscii(sample) * 0.8
    ? Buffer.alloc(Math.max(words.length, 256), words)
    : sample;
}

/**
 * Guesses a legacy encoding. A few accented letters are too little evidence, so the default is Windows-1252.
 */
function guessCodePage(bytes: Buffer): string {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, start - 256), start + SAMPLE_BYTES);
  const matches = chardet
    .analyse(detectionSample(sample))
    .filter(({ name }) => !name.startsWith('UTF') && iconv().encodingExists(name));
  const western = matches.find(({ name }) => name === 'ISO-8859-1' || name === 'windows-1252');
  const [best] = matches;
  // Latin code pages look alike, so one of them needs a wider lead over Windows-1252.
  const margin = /125[0478]|8859-[29]/.test(best?.name ?? '') ? 20 : 5;
  const isClear =
    best &&
    best !== western &&
    countNonAscii(sample) >= 8 &&
    best.confidence > (western?.confidence ?? 0) + margin;
  return isClear && best.confidence > 10 ? best.name : 'windows-1252';
}
