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
