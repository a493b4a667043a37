/** A sparse file is stored without its runs of zeros, and with a map of where its data goes. */
import type { ByteReader } from './byte-reader.js';
import { BLOCK, parseCount, readNumber } from './tar-header.js';

export interface SparseFile {
  size: number;
  /** The offset and the length of each run of data, in turn. */
  map: number[];
}

const MAX_MAP_BLOCKS = 2048;
const ZEROS = Buffer.alloc(64 * 1024);

/** GNU's own format has the map in the header, and in as many more blocks as it needs. */
export async function readGnuMap(header: Buffer, reader: ByteReader): Promise<SparseFile> {
  const pairs = (block: Buffer, from: number, count: number): number[] =>
    Array.from({ length: count * 2 }, (_, at) => from + at * 12).flatMap((at) =>
      block[at] === 0 ? [] : readNumber(block, at, 12),
    );
  const map = pairs(header, 386, 4);
  for (let continues = header[482], blocks = 0; continues; blocks++) {
    if (blocks > MAX_MAP_BLOCKS) throw new Error('a sparse map is too long');
    const block = await reader.read(BLOCK);
    map.push(...pairs(block, 0, 21));
    continues = block[504];
  }
  return { size: readNumber(header, 483, 12), map };
}

/** The pax formats have the map in their records or, from version 1.0, as lines before the data. */
export async function readPaxMap(
  records: [string, string][],
  reader: ByteReader,
): Promise<SparseFile | undefined> {
  const values = (...keys: string[]): string[] =>
    records.flatMap(([key, value]) =>
      keys.includes(key.replace('GNU.sparse.', '#')) ? value.split(',') : [],
    );
  const [size] = values('#realsize', '#size');
  if (size === undefined) return undefined;
  if (values('#major').length === 0)
    return { size: parseCount(size), map: values('#map', '#offset', '#numbytes').map(parseCount) };

  const lines = [''];
  for (let blocks = 0; lines.length < 2 || lines.length < 2 * parseCount(lines[0]) + 2; blocks++) {
    if (blocks > MAX_MAP_BLOCKS) throw new Error('a sparse map is too long');
    lines.push(...(lines.pop() + (await reader.read(BLOCK)).toString('latin1')).split('\n'));
  }
  return { size: parseCount(size), map: lines.slice(1, 2 * parseCount(lines[0]) + 1).map(parseCount) };
}

export async function* expandSparse({ size, map }: SparseFile, reader: ByteReader): AsyncGenerator<Buffer> {
  let position = 0;
  for (let at = 0; at <= map.length; at += 2) {
    const [offset = size, length = 0] = map.slice(at, at + 2);
    if (offset < position || offset + length > size) throw new Error('a sparse map is out of order');
    for (; position < offset; position += ZEROS.length) yield ZEROS.subarray(0, offset - position);
    yield* reader.take(length);
    position = offset + length;
  }
}
