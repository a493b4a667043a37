import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract, type Header } from 'tar-stream';
import { enforceLimit, type Limits } from '../../common/limits.js';
import { corruptArchiveError } from './corrupt.js';
import { decodeName, type ImportEntry, isExecutable } from './entry.js';

const BLOCK = 512;
const CHUNK = 256 * 1024;
/** The most that headers, long names and padding may add to the stream for each entry. */
const OVERHEAD_PER_ENTRY = 8 * BLOCK;
const MAX_RECORD = 1024 * 1024;

export async function* readTar(
  file: string,
  { gzipped, limits }: { gzipped: boolean; limits: Limits },
): AsyncGenerator<ImportEntry> {
  // Latin-1 keeps a name's bytes, so that they can be decoded once it is clear what they are.
  const entries = extract({ filenameEncoding: 'latin1', allowUnknownFormat: true } as object);
  let length = 0;
  let count = 0;
  let endOfLastEntry = 0;

  // Limits the stream's total size, which catches padding that expands without end. The importer counts the
  // files.
  async function* measure(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      length += chunk.length;
      enforceLimit(limits, 'unpackedBytes', length - count * OVERHEAD_PER_ENTRY - MAX_RECORD);
      yield chunk;
    }
  }
  const source = createReadStream(file, { highWaterMark: CHUNK });
  // Not one pipeline: macOS's tar pads its gzip with zeros, and gunzip ends without reading them.
  const bytes = gzipped ? source.pipe(createGunzip({ chunkSize: CHUNK })) : source;
  source.on('error', (error) => bytes.destroy(error));
  const pumped = pipeline(measure(bytes), entries as unknown as NodeJS.WritableStream);
  pumped.catch(() => {}); // The same error ends the loop below.

  try {
    for await (const entry of entries) {
      count++;
      endOfLastEntry = entry.offset + BLOCK + Math.ceil(entry.header.size / BLOCK) * BLOCK;
      yield* toImportEntries(entry.header, entry as AsyncIterable<Uint8Array>);
      entry.resume();
    }
    await pumped;
    if (length < endOfLastEntry + BLOCK) throw new Error('it has no end-of-archive marker');
  } catch (error) {
    throw corruptArchiveError('tar', error);
  } finally {
    source.destroy();
  }
}

function* toImportEntries(header: Header, body: AsyncIterable<Uint8Array>): Generator<ImportEntry> {
  const pax = (header.pax ?? {}) as { path?: string; linkpath?: string };
  const path = pax.path ?? decodeName(header.name);
  if (!pax.path && !isUtf8(Buffer.from(header.name, 'latin1'))) {
    yield { kind: 'warning', path, message: 'the name is not UTF-8, and was read as Windows-1252' };
  }
  switch (header.type) {
    case 'file':
    case 'contiguous-file':
      return yield {
        kind: 'file',
        path,
        content: readEntry(body, path),
        executable: isExecutable(header.mode),
      };
    case 'directory':
      return yield { kind: 'folder', path };
    case 'symlink':
    case 'link': {
      const target = pax.linkpath ?? decodeName(header.linkname ?? '');
      return yield { kind: header.type === 'link' ? 'hardlink' : 'symlink', path, target };
    }
    default:
      yield { kind: 'warning', path, message: `skipped: a ${header.type ?? 'special entry'} is not a file` };
  }
}

async function* readEntry(body: AsyncIterable<Uint8Array>, path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* body;
  } catch (error) {
    throw corruptArchiveError('tar', error, path);
  }
}
