/** Git LFS keeps a large file outside the repository, and commits a short pointer in its place. */
import type { BlobReader, BlobRef } from '../blobs.js';

export const MAX_POINTER_BYTES = 1024;
export const LFS_WARNING = 'skipped: it is a Git LFS pointer, and LFS files are not fetched';

export const isLfsPointer = (bytes: Buffer): boolean =>
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(.*\r?\n)*?oid sha256:/.test(
    bytes.toString('latin1'),
  );

/** A pointer has at least its version and a SHA-256, so most files need not be read. */
export const isStoredPointer = async (blobs: BlobReader, { hash, size }: BlobRef): Promise<boolean> =>
  size > 50 && size <= MAX_POINTER_BYTES && isLfsPointer(await blobs.read(hash));
