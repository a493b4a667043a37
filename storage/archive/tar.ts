/** Reads tar archives. It is our own because the libraries silently misread sparse files. */

import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';
import type { Limits } from '../../common/limits.js';
import { enforceLimit } from '../../common/limits.js';
import { ByteReader, UNEXPECTED_END } from './byte-reader.js';
import { corruptArchiveError } from './corrupt.js';
import type { ImportEntry } from './entry.js';
import { decodeName, isExecutable } from './entry.js';
import type { TarHeader } from './tar-header.js';
import { BLOCK, parseCount, parseHeader, parsePax } from './tar-header.js';
import { expandSparse, readGnuMap, readPaxMap } from './tar-sparse.js';

const CHUNK = 256 * 1024;
/** The most that headers, long names and padding may add to the stream for each entry. */
const OVERHEAD_PER_ENTRY = 8 * BLOCK;
const MAX_RECORD = 1024 * 1024;
const SPECIAL_TYPES: Record<string, string> = { 3: 'character-device', 4: 'block-device', 6: 'fifo' };

export async function* readTar(
  file: string,
  { gzipped, limits }: { gzipped: boolean; limits: Limits },
): AsyncGenerator<ImportEntry> {
  let length = 0;
  let count = 0;
  // Limits the stream's total size, which catches padding that expands without end. The importer counts the files.
  async function* measure(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      length += chunk.length;
      enforceLimit(limits, 'unpackedBytes', length - count * OVERHEAD_PER_ENTRY - MAX_RECORD);
      yield chunk;
    }
  }
  const source = createReadStream(file, { highWaterMark: CHUNK });
  // Not a pipeline: macOS's tar pads its gzip with zeros, and gunzip ends without reading them.
  const bytes = gzipped ? source.pipe(createGunzip({ chunkSize: CHUNK })) : source;
  source.on('error', (error) => bytes.destroy(error));
  const reader = new ByteReader(measure(bytes));

  try {
    while (yield* readEntry(reader)) count++;
    await reader.drain();
  } catch (error) {
    throw corruptArchiveError('tar', error);
  } finally {
    source.destroy();
    bytes.destroy();
  }
}

const padded = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

/** Reads one entry with the extended headers before it. Returns false at the end of the archive. */
async function* readEntry(reader: ByteReader): AsyncGenerator<ImportEntry, boolean> {
  let records: [string, string][] = [];
  for (;;) {
    const start = reader.position;
    const block = await reader.read(BLOCK).catch((error: Error) => {
      throw error.message === UNEXPECTED_END && reader.position === start
        ? new Error('it has no end-of-archive mark')
        : error;
    });
    const header = parseHeader(block);
    if (!header) return false;
    if (!'xXgLKV'.includes(header.type)) {
      yield* readBody(reader, block, header, records);
      return true;
    }
    if (header.size > MAX_RECORD) throw new Error('an extended header is too long');
    const extended = (await reader.read(padded(header.size))).subarray(0, header.size);
    if (/x/i.test(header.type)) records = parsePax(extended);
    if (/[LK]/.test(header.type))
      records.push([
        header.type === 'L' ? 'path' : 'linkpath',
        extended.toString('latin1').replace(/\0.*/s, ''),
      ]);
  }
}

async function* readBody(
  reader: ByteReader,
  block: Buffer,
  header: TarHeader,
  records: [string, string][],
): AsyncGenerator<ImportEntry> {
  const { type, mode } = header;
  const pax = new Map(records);
  const name = pax.get('GNU.sparse.name') ?? pax.get('path') ?? header.name;
  const path = decodeName(name);
  if (path !== name && !isUtf8(Buffer.from(name, 'latin1')))
    yield { kind: 'warning', path, message: 'the name is not UTF-8, and was read as Windows-1252' };

  const gnuSparse = type === 'S' ? await readGnuMap(block, reader) : undefined;
  const size = '125'.includes(type) ? 0 : parseCount(pax.get('size') ?? String(header.size));
  const end = reader.position + padded(size);
  if (type === '5' || type === 'D' || name.endsWith('/')) {
    yield { kind: 'folder', path };
  } else if (type === '1' || type === '2') {
    yield {
      kind: type === '1' ? 'hardlink' : 'symlink',
      path,
      target: decodeName(pax.get('linkpath') ?? header.linkName),
    };
  } else if ('07S'.includes(type)) {
    const sparse = gnuSparse ?? (await readPaxMap(records, reader));
    const content = sparse ? expandSparse(sparse, reader) : reader.take(size);
    yield { kind: 'file', path, content: withArchiveErrors(content, path), executable: isExecutable(mode) };
  } else {
    yield {
      kind: 'warning',
      path,
      message: `skipped: a ${SPECIAL_TYPES[type] ?? 'special entry'} is not a file`,
    };
  }
  if (reader.position > end) throw new Error('a sparse map is longer than its file');
  await reader.skipTo(end);
}

async function* withArchiveErrors(content: AsyncIterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  try {
    yield* content;
  } catch (error) {
    throw corruptArchiveError('tar', error, path);
  }
}
