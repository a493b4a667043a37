import { isUtf8 } from 'node:buffer';
import { iconv } from '../../common/iconv.js';
import type { BlobRef } from '../blobs.js';

/** One entry of an archive, folder or commit. Read a file's `content` before asking for the next entry. */
export type ImportEntry = { path: string } & (
  | { kind: 'file'; content: AsyncIterable<Uint8Array>; executable?: boolean }
  /** `isChecked` means that it is known not to be an LFS pointer. */
  | { kind: 'stored'; blob: BlobRef; executable?: boolean; isChecked?: boolean }
  | { kind: 'folder' }
  | { kind: 'symlink' | 'hardlink'; target: string }
  | { kind: 'warning'; message: string }
);

export const isExecutable = (mode: number): boolean => (mode & 0o100) !== 0;

/** Decodes a file name that was read as Latin-1: as UTF-8 if it is valid, or else as Windows-1252. */
export function decodeName(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv().decode(bytes, 'windows-1252');
}
