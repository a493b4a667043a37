import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { BlobRef } from '../blobs.js';

/** What every way in is turned into. A file's `content` must be read before the next entry is asked for. */
export type Incoming = { path: string } & (
  | { kind: 'file'; content: AsyncIterable<Uint8Array>; executable?: boolean }
  | { kind: 'stored'; blob: BlobRef; executable?: boolean }
  | { kind: 'folder' }
  | { kind: 'symlink' | 'hardlink'; target: string }
  | { kind: 'warning'; message: string }
);

export const isExecutable = (mode: number): boolean => (mode & 0o100) !== 0;

/** A name whose bytes were read as Latin-1: UTF-8 if it can be, and otherwise Windows-1252. */
export function decodeName(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252');
}
