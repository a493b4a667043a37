/** The one place where a source's bytes become text. */
import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { type Diagnostic, enforce, type Site, warning } from '../engine/dialect.js';

const SAMPLE_BYTES = 16 * 1024;

/** A file's text, or undefined if there is no such file. */
export async function readText(site: Site, path: string): Promise<string | undefined> {
  enforce(site.limits, 'pageBytes', (await site.tree.size(path)) ?? 0, { path });
  const bytes = await site.tree.read(path);
  return bytes && decodeText(bytes, path, (diagnostic) => site.report(diagnostic));
}

/** Text with LF line ends and no byte-order mark, however the file was saved. */
export function decodeText(bytes: Buffer, path: string, report: (diagnostic: Diagnostic) => void): string {
  let encoding = markedEncoding(bytes);
  if (!encoding) {
    encoding = unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : guessCodePage(bytes));
    if (encoding !== 'UTF-8') report(warning(`the file is not UTF-8, and was read as ${encoding}`, { path }));
  }
  const decoded = encoding === 'UTF-8' ? bytes.toString() : iconv.decode(bytes, encoding);
  const text = decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Whether the bytes are text in no encoding that we read. */
export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, SAMPLE_BYTES).includes(0) && !markedEncoding(bytes) && !unmarkedUtf16(bytes);
}

function markedEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark.startsWith('efbbbf')) return isUtf8(bytes) ? 'UTF-8' : undefined;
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

/** A few accented letters are too little to judge by, and are most likely Western. */
function guessCodePage(bytes: Buffer): string {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, start - 256), start + SAMPLE_BYTES);
  const matches = chardet
    .analyse(sample)
    .filter(({ name }) => !name.startsWith('UTF') && iconv.encodingExists(name));
  const western = matches.find(({ name }) => name === 'ISO-8859-1' || name === 'windows-1252');
  const [best] = matches;
  const evidence = sample.filter((byte) => byte > 0x7f).length;
  // Latin code pages look much alike, so another of those must win by more.
  const margin = /125[0478]|8859-[29]/.test(best?.name ?? '') ? 20 : 5;
  const isClear =
    best && best !== western && evidence >= 8 && best.confidence > (western?.confidence ?? 0) + margin;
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
