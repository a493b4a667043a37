/** A replica's view of PostgreSQL: with leases, and with local copies of blobs. */

import { setImmediate } from 'node:timers/promises';
import { cachedBlobRows, type FetchBlobs } from '../blob-cache.js';
import type { BlobRow } from '../blob-rows.js';
import type { SqlStore } from '../sql/store.js';
import { blobCacheFile, openBlobCache, openOrReplace } from '../sqlite/files.js';
import { postgresReplicas } from './replicas.js';
import { openPostgresStore, selectBlobs } from './store.js';
export async function openReplicaStore(
  url: string,
  dataDir: string,
  cacheBytes: number,
): Promise<SqlStore & { fetchBlobs: FetchBlobs }> {
  const store = await openPostgresStore(url);
  const replicas = postgresReplicas(store.db, url);
  const copies = openOrReplace(blobCacheFile(dataDir), () => openBlobCache(dataDir, cacheBytes));
  // A replica whose disk is full is slower, and still right.
  const keep = (rows: BlobRow[]): Promise<void> => copies.insert(rows).catch(() => {});
  const fetchBlobs: FetchBlobs = async (hashes, onlyCopy) => {
    const rows = await selectBlobs(store.db, hashes);
    await keep(rows);
    return onlyCopy ? [] : rows;
  };
  const insert = async (rows: BlobRow[]): Promise<void> => {
    // The copies are written while the server works.
    await Promise.all([store.blobs.insert(rows), setImmediate().then(() => keep(rows))]);
  };
  return {
    ...store,
    replicas: { ...replicas, eraseCopies: copies.erase },
    fetchBlobs,
    blobs: { ...cachedBlobRows(copies, fetchBlobs), insert },
    async close() {
      await replicas.close();
      await store.close();
      copies.close();
    },
  };
}
