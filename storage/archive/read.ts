import { open } from 'node:fs/promises';
import type { Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import type { ImportEntry } from './entry.js';
import { readTar } from './tar.js';
import { readZip } from './zip.js';

/** A zip with entries, an empty one, and the two marks of one that was written to be split. */
const ZIP_SIGNATURES = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08', 'PK00'];

const OTHER_COMPRESSIONS = {
  bzip2: 'BZh',
  xz: '\xfd7zXZ',
  zstd: '\x28\xb5\x2f\xfd',
  '7z': '7z\xbc\xaf',
  rar: 'Rar!',
};

/** Reads a tar, tar.gz or zip file, which it tells apart by their first bytes. */
export async function* readArchive(file: string, limits: Limits): AsyncGenerator<ImportEntry> {
  const head = await readHead(file);
  if (head === '') throw new Problem('bad-request', 'the upload is empty: send a tar, tar.gz or zip archive');
  if (head.startsWith('ustar', 257)) return yield* readTar(file, { gzipped: false, limits });
  if (head.startsWith('\x1f\x8b')) return yield* readTar(file, { gzipped: true, limits });
  if (ZIP_SIGNATURES.some((signature) => head.startsWith(signature))) return yield* readZip(file, limits);
  // The oldest tar format has no magic, only an octal checksum; an empty tar is all zeros.
  if (head.length === 512 && /^([ 0-7]{6}[\0 ]{2}|\0{8})$/.test(head.slice(148, 156))) {
    return yield* readTar(file, { gzipped: false, limits });
  }
  const other = Object.entries(OTHER_COMPRESSIONS).find(([, magic]) => head.startsWith(magic));
  const hint = other ? `: it is ${other[0]}` : '';
  throw new Problem('invalid', `the upload is not a tar, tar.gz or zip archive${hint}`);
}

async function readHead(file: string): Promise<string> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(512), 0, 512, 0);
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await handle.close();
  }
}
