/** The headers of the ustar, pax and GNU tar formats. */

export const BLOCK = 512;

export interface TarHeader {
  /** The name's bytes, as Latin-1. */
  name: string;
  linkName: string;
  type: string;
  mode: number;
  size: number;
}

const readString = (block: Buffer, at: number, length: number): string =>
  block.toString('latin1', at, at + length).replace(/\0.*/s, '');

/** A number is octal text, or else big-endian binary with the top bit set. */
export function readNumber(block: Buffer, at: number, length: number): number {
  const field = block.subarray(at, at + length);
  if (field[0] === 0x80) return field.subarray(1).reduce((sum, byte) => sum * 256 + byte, 0);
  return parseCount(`0o0${readString(block, at, length).trim()}`);
}

export function parseCount(text: string | undefined): number {
  const count = Number(text);
  if (!Number.isSafeInteger(count) || count < 0) throw new Error('a header has an invalid number');
  return count;
}

/** Undefined for the block of zeros that ends an archive. */
export function parseHeader(block: Buffer): TarHeader | undefined {
  let sum = 0;
  for (let at = 0; at < BLOCK; at++) sum += at >= 148 && at < 156 ? 32 : (block[at] as number);
  if (sum === 8 * 32) return undefined;
  if (sum !== readNumber(block, 148, 8)) throw new Error('a header has the wrong checksum');
  const prefix = block.toString('latin1', 257, 263) === 'ustar\0' ? readString(block, 345, 155) : '';
  return {
    name: (prefix && `${prefix}/`) + readString(block, 0, 100),
    linkName: readString(block, 157, 100),
    type: readString(block, 156, 1) || '0',
    mode: readNumber(block, 100, 8),
    size: readNumber(block, 124, 12),
  };
}

/** The `key=value` records of a pax header, in order and as Latin-1. Each begins with its own length. */
export function parsePax(bytes: Buffer): [key: string, value: string][] {
  const records: [string, string][] = [];
  for (let rest = bytes.toString('latin1'); /^\d/.test(rest); ) {
    const length = Number.parseInt(rest, 10);
    const [, key, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(rest.slice(0, length)) ?? [];
    if (!key || value === undefined) throw new Error('a pax record is malformed');
    records.push([key, value]);
    rest = rest.slice(length);
  }
  return records;
}
