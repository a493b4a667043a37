import { isUtf8 } from 'node:buffer';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { Problem } from '../../common/problem.js';
import { corruptArchiveError } from './corrupt.js';
import { type ImportEntry, isExecutable } from './entry.js';

const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
const FILE_TYPE = 0o170000;
const SYMLINK = 0o120000;
const MAX_LINK_BYTES = 4096;

export async function* readZip(file: string): AsyncGenerator<ImportEntry> {
  let zip: ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(file, { decodeStrings: false, autoClose: false });
    for await (const entry of zip.eachEntry()) yield* toImportEntries(zip, entry);
  } catch (error) {
    throw corruptArchiveError('zip', error);
  } finally {
    zip?.close();
  }
}

async function* toImportEntries(zip: ZipFile, entry: Entry): AsyncGenerator<ImportEntry> {
  // Many tools write UTF-8 names without saying so. yauzl also turns backslashes into slashes.
  const isUnicode = isUtf8(entry.fileNameRaw);
  const path = yauzl.getFileNameLowLevel(
    isUnicode ? UTF8_FLAG : 0,
    entry.fileNameRaw,
    entry.extraFields,
    false,
  );
  if (!isUnicode && !entry.extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)) {
    yield { kind: 'warning', path, message: 'the name is not UTF-8, and was read as code page 437' };
  }
  if (path.endsWith('/')) return yield { kind: 'folder', path };
  if (entry.isEncrypted()) throw new Problem('invalid', 'the zip entry is encrypted', { path });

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
