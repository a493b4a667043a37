/**
 * The storage thread. SQLite's calls block, so everything that writes sources runs here, along with the unpacking and
 * hashing of uploads, and the thread that serves never waits for either.
 */

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { lowerPriority } from '../common/priority.js';
import { expose } from '../common/rpc.js';
import type { Backend } from './backend.js';
import { openBackend } from './open-backend.js';
import { lockFolder } from './sqlite/database.js';
import { cacheFile, openOrReplace, openResultCache, sourcesFile } from './sqlite/files.js';
import { openSqliteStore } from './sqlite/store.js';
import type { StorageConfig } from './storage.js';

if (process.platform === 'linux') lowerPriority(0);

async function open({
  dataDir,
  cacheBytes,
  cacheDir = dataDir,
  isTemporary,
  blobCacheBytes,
  databaseUrl,
  secretKey,
}: StorageConfig): Promise<Backend> {
  const lock = lockFolder(dataDir);
  const store = databaseUrl
    ? await (await import('./postgres/replica-store.js')).openReplicaStore(
        databaseUrl,
        dataDir,
        blobCacheBytes,
      )
    : openSqliteStore(sourcesFile(dataDir), isTemporary);
  const cache = openOrReplace(cacheFile(cacheDir), () => openResultCache(cacheDir, cacheBytes));
  const backend = await openBackend({ store, dataDir, secretKey });
  return {
    ...backend,
    cache,
    async close() {
      cache.close();
      await backend.close();
      lock.close();
    },
  };
}

expose(open(workerData), parentPort as MessagePort);
