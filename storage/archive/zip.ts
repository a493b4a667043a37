import { isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { iconv } from '../../common/iconv.js';
import type { Limits } from '../../common/limits.js';
import { enforceLimit } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import { corruptArchiveError } from './corrupt.js';
import { type ImportEntry, isExecutable } from './entry.js';
import { guessNameEncoding } from './name-encoding.js';

const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
const FILE_TYPE = 0o170000;
const SYMLINK = 0o120000;
const MAX_LINK_BYTES = 4096;

const END_RECORD = 'PK\x05\x06';
const END_RECORD_BYTES = 22;
const MAX_TAIL_BYTES = 128 * 1024;
const METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
};

/** It may shorten `file`, which must be a spooled copy. */
export async function* readZip(file: string, limits: Limits): AsyncGenerator<ImportEntry> {
  let zip: ZipFile | undefined;
  try {
    await removePadding(file);
    zip = await yauzl.openPromise(file, { decodeStrings: false, autoClose: false });
    enforceLimit(limits, 'entries', zip.entryCount - 1);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    const legacy = entries.filter(hasLegacyName).map(({ fileNameRaw }) => fileNameRaw);
    const encoding = guessNameEncoding(legacy);
    for (const entry of entries) yield* toImportEntries(zip, entry, encoding);
  } catch (error) {
    throw corruptArchiveError('zip', error);
  } finally {
    zip?.close();
  }
}

/** bsdtar pads a zip that it writes to a pipe, and yauzl refuses anything after the end record. */
async function removePadding(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  try {
    const { size } = await handle.stat();
    const tail = Buffer.alloc(Math.min(size, MAX_TAIL_BYTES));
    await handle.read(tail, 0, tail.length, size - tail.length);
    const at = tail.lastIndexOf(END_RECORD, -END_RECORD_BYTES, 'latin1');
    const isSplit =
      at === -1
        ? size <= tail.length && tail.toString('latin1', 0, 4) === 'PK\x07\x08'
        : ![0, 0xffff].includes(tail.readUInt16LE(at + 4));
    if (isSplit) throw new Problem('invalid', 'the zip is one part of a split archive; send it whole');
    const end = at === -1 ? tail.length : at + END_RECORD_BYTES + tail.readUInt16LE(at + 20);
    if (end < tail.length) await handle.truncate(size - tail.length + end);
  } finally {
    await handle.close();
  }
}

/** Many tools write UTF-8 names without saying so, so the bytes decide. */
const hasLegacyName = ({ fileNameRaw, extraFields }: Entry): boolean =>
  !isUtf8(fileNameRaw) && !extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);

async function* toImportEntries(zip: ZipFile, entry: Entry, encoding: string): AsyncGenerator<ImportEntry> {
  const { fileNameRaw, extraFields, compressionMethod } = entry;
  // Backslashes become slashes only after decoding: in Shift JIS, that byte can be half of a character.
  const path = hasLegacyName(entry)
    ? iconv().decode(fileNameRaw, encoding).replaceAll('\\', '/')
    : yauzl.getFileNameLowLevel(UTF8_FLAG, fileNameRaw, extraFields, false);
  if (hasLegacyName(entry))
    yield {
      kind: 'warning',
      path,
      message: `the name is not UTF-8, and was read as ${encoding.replace('cp', 'code page ')}`,
    };
  if (path.endsWith('/')) return yield { kind: 'folder', path };
  if (entry.isEncrypted()) throw new Problem('invalid', 'the zip entry is encrypted', { path });

  if (compressionMethod !== 0 && compressionMethod !== 8) {
    const method = METHODS[compressionMethod] ?? `method ${compressionMethod}`;
    throw new Problem(
      'invalid',
      `the zip entry is compressed with ${method}, which is not supported; use Deflate, or send a tar`,
      { path },
    );
  }

  const mode = entry.externalFileAttributes >>> 16;
  const content = readEntry(zip, entry, path);
  if ((mode & FILE_TYPE) === SYMLINK && entry.uncompressedSize <= MAX_LINK_BYTES) {
    yield { kind: 'symlink', path, target: await text(content) };
  } else {
    yield { kind: 'file', path, content, executable: isExecutable(mode) };
  }
}

/** yauzl checks an entry's size, but leaves its checksum to the caller. */
async function* readEntry(zip: ZipFile, entry: Entry, path: string): AsyncGenerator<Buffer> {
  try {
    let checksum = 0;
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('the checksum does not match');
  } catch (error) {
    throw corruptArchiveError('zip', error, path);
  }
}
