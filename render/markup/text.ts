/** The one place where a source's bytes become text. */
import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { type Diagnostic, enforce, type Site, warning } from '../engine/dialect.js';

const SAMPLE_BYTES = 16 * 1024;
const CHARACTER_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/** Three such bytes in a row, with the ASCII that may be the second half of a character. */
const FOREIGN_WORD = /[\x80-\xff]{3}(?:[@-~]?[\x80-\xff])*[@-~]?/g;
const WINDOWS_1252 = iconv.decode(
  Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  'windows-1252',
);

/** A file's text, or undefined if there is no such file. */
export async function readText(site: Site, path: string): Promise<string | undefined> {
  enforce(site.limits, 'pageBytes', (await site.tree.size(path)) ?? 0, { path });
  const bytes = await site.tree.read(path);
  return bytes && decodeText(bytes, path, (diagnostic) => site.report(diagnostic));
}

/** Text with LF line ends and no byte-order mark, however the file was saved. */
export function decodeText(bytes: Buffer, path: string, report: (diagnostic: Diagnostic) => void): string {
  const decoded = decode(bytes, (message, line) => report(warning(message, { path, line })));
  const text = decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function decode(bytes: Buffer, warn: (message: string, line?: number) => void): string {
  const marked = markedEncoding(bytes);
  if (marked) return iconv.decode(bytes, marked);
  const utf16 = unmarkedUtf16(bytes);
  if (!utf16 && isUtf8(bytes)) return bytes.toString();

  const mixed = utf16 ? undefined : decodeMixed(bytes);
  if (mixed) {
    warn('the file is UTF-8 but for some bytes, which were read as windows-1252', mixed.line);
    return mixed.text;
  }
  const encoding = utf16 ?? guessCodePage(bytes);
  warn(`the file is not UTF-8, and was read as ${encoding}`);
  return iconv.decode(bytes, encoding);
}

/** UTF-8 into which a few bytes of a code page were pasted, with the line of the first. Undefined for anything else. */
function decodeMixed(bytes: Buffer): { text: string; line: number } | undefined {
  const latin1 = bytes.toString('latin1');
  let [characters, strays, first] = [0, 0, 0];
  const text = latin1.replace(CHARACTER_OR_STRAY, (found, at: number) => {
    if (found.length > 1) characters++;
    else if (strays++ === 0) first = at;
    return found.length > 1
      ? Buffer.from(found, 'latin1').toString()
      : (WINDOWS_1252[found.charCodeAt(0)] as string);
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
  let [even, odd] = [0, 0];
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

const beyondAscii = (bytes: Uint8Array): number => bytes.filter((byte) => byte > 0x7f).length;

/**
 * Where whole words are outside ASCII, they are of another script, and the markup and English around them would
 * only drown them. The detector is surer of a longer text, so they are repeated.
 */
function tellingPart(sample: Buffer): Buffer {
  const words = Buffer.from(`${sample.toString('latin1').match(FOREIGN_WORD)?.join(' ') ?? ''} `, 'latin1');
  return beyondAscii(words) > beyondAscii(sample) * 0.8
    ? Buffer.alloc(Math.max(words.length, 256), words)
    : sample;
}

/** A few accented letters are too little to judge by, and are most likely Western. */
function guessCodePage(bytes: Buffer): string {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, start - 256), start + SAMPLE_BYTES);
  const matches = chardet
    .analyse(tellingPart(sample))
    .filter(({ name }) => !name.startsWith('UTF') && iconv.encodingExists(name));
  const western = matches.find(({ name }) => name === 'ISO-8859-1' || name === 'windows-1252');
  const [best] = matches;
  // Latin code pages look much alike, so another of those must win by more.
  const margin = /125[0478]|8859-[29]/.test(best?.name ?? '') ? 20 : 5;
  const isClear =
    best &&
    best !== western &&
    beyondAscii(sample) >= 8 &&
    best.confidence > (western?.confidence ?? 0) + margin;
  return isClear && best.confidence > 10 ? best.name : 'windows-1252';
}

/** Gives the line of each offset in a text. They must be asked for in order, which keeps the counting linear. */
export function lineCounter(text: string, firstLine = 1): (offset: number) => number {
  let line = firstLine;
  let next = text.indexOf('\n');
  return (offset) => {
    for (; next !== -1 && next < offset; next = text.indexOf('\n', next + 1)) line++;
    return line;
  };
}
