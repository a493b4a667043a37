/**
 * The storage thread. SQLite's calls block, so everything that writes sources runs here, along with
 * the unpacking and hashing of uploads, and the thread that serves never waits for either.
 */

import { rmSync } from 'node:fs';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { lowerPriority } from '../../common/priority.js';
import { Problem } from '../../common/problem.js';
import { expose } from '../../common/rpc.js';
import type { Backend } from '../backend.js';
import { importSources } from '../import/import.js';
import type { StorageOptions } from '../reader.js';
import { Trees } from '../tree/trees.js';
import { SqliteBlobReader, SqliteBlobWriter } from './blobs.js';
import { lockFolder, openDatabase } from './database.js';
import { sqliteDeliveries } from './deliveries.js';
import { cacheFile, openResultCache, scratchFile, sourcesFile } from './files.js';
import { sqliteKnownObjects } from './git-blobs.js';
import { listTrees, sqliteRevisions } from './revisions.js';
import { sqliteSites } from './sites.js';
import { sqliteSweeper } from './sweeper.js';
import { sqliteTokens } from './tokens.js';

if (process.platform === 'linux') lowerPriority(0);

const { dataDir, cacheBytes } = workerData as StorageOptions;
const lock = lockFolder(dataDir);
const db = openDatabase(sourcesFile(dataDir), 'sources');
const blobDb = openDatabase(sourcesFile(dataDir), 'blobs');
// A deleted site's bytes must not linger in free pages.
db.pragma('secure_delete = ON');
blobDb.pragma('secure_delete = ON');
const cache = openCache();

/** Opens the result cache. One that is damaged or of a newer format is deleted and created again. */
function openCache(): ReturnType<typeof openResultCache> {
  try {
    return openResultCache(dataDir, cacheBytes);
  } catch (error) {
    if (Problem.from(error).code === 'busy') throw error;
    for (const suffix of ['', '-wal', '-shm']) rmSync(cacheFile(dataDir) + suffix, { force: true });
    return openResultCache(dataDir, cacheBytes);
  }
}

async function listBlobSizes(site: string): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for await (const files of new Trees(new SqliteBlobReader(db)).walkFiles(listTrees(db, site)))
    for (const { hash, size } of files) sizes.set(hash, size);
  return sizes;
}

const backend: Backend = {
  sites: sqliteSites(db),
  revisions: sqliteRevisions(db),
  sweeper: sqliteSweeper(blobDb),
  tokens: sqliteTokens(db),
  deliveries: sqliteDeliveries(db),
  cache,

  async ping() {
    db.prepare('SELECT 1 FROM sites LIMIT 1').get();
  },

  async import(source, options, scratchId) {
    const scratch = scratchId ? openDatabase(scratchFile(dataDir, scratchId), 'scratch') : undefined;
    try {
      const blobs = new SqliteBlobWriter(scratch ?? blobDb);
      return await importSources(
        source,
        { blobs, listBlobSizes, knownObjects: (site) => sqliteKnownObjects(db, site) },
        options,
      );
    } finally {
      scratch?.close();
    }
  },

  async missingBlobs(site, hashes) {
    const held = await listBlobSizes(site);
    return hashes.filter((hash) => !held.has(hash));
  },

  async close() {
    cache.close();
    blobDb.close();
    db.close();
    lock.close();
  },
};

expose(backend, parentPort as MessagePort);
