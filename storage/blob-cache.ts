/** Reads the blobs of a store on another machine, through the local copies that there are. */

import { setImmediate } from 'node:timers/promises';
import { inChunks } from '../common/chunks.js';
import type { BlobContent, BlobRow, BlobRows } from './blob-rows.js';

/** Gets rows from the store, and keeps copies. With `onlyCopy`, it resolves to nothing. */
export type FetchBlobs = (hashes: string[], onlyCopy: boolean) => Promise<BlobRow[]>;

interface LocalCopies extends BlobRows {
  has(hash: string): boolean;
}

const BATCH = 128;

export function cachedBlobRows(copies: LocalCopies, fetchBlobs: FetchBlobs): BlobRows {
  let batch: { hashes: string[]; rows: Promise<BlobRow[]> } | undefined;

  /** Reads that begin in one turn of the event loop share a query. */
  async function fetchOne(hash: string): Promise<BlobContent | undefined> {
    if (!batch || batch.hashes.length >= BATCH) {
      const hashes: string[] = [];
      const rows = setImmediate().then(() => {
        if (batch?.hashes === hashes) batch = undefined;
        return fetchBlobs(hashes, false);
      });
      batch = { hashes, rows };
    }
    batch.hashes.push(hash);
    const row = (await batch.rows).find((each) => each.hash === hash);
    // A buffer that has come from another thread is a plain byte array.
    return row?.data
      ? { data: Buffer.from(row.data.buffer, row.data.byteOffset, row.data.length), parts: null }
      : row;
  }

  return {
    get: (hash) => copies.get(hash) ?? fetchOne(hash),
    async prefetch(hashes) {
      for (const some of inChunks(
        hashes.filter((hash) => !copies.has(hash)),
        BATCH,
      ))
        await fetchBlobs(some, true);
    },
  };
}
