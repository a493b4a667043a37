/**
 * The storage thread. SQLite's calls block, so everything that writes sources runs here, along with
 * the unpacking and hashing of uploads, and the thread that serves never waits for either.
 */

import { rmSync } from 'node:fs';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { cacheFile, openResultCache, sourcesFile } from './access.js';
import { type Imported, type ImportOptions, importSources, type Sources } from './import/import.js';
import { yieldToServing } from './priority.js';
import { Problem } from './problem.js';
import { expose } from './remote.js';
import { SqliteBlobReader, SqliteBlobWriter } from './sqlite/blobs.js';
import { sqliteCollector } from './sqlite/collector.js';
import { lockFolder, openDatabase } from './sqlite/database.js';
import { sqliteDeliveries } from './sqlite/deliveries.js';
import { sqliteKnownObjects } from './sqlite/git-blobs.js';
import { sqliteRevisions, treesOf } from './sqlite/revisions.js';
import { sqliteSites } from './sqlite/sites.js';
import { sqliteTokens } from './sqlite/tokens.js';
import type { ResultCache, Store } from './store.js';
import { Trees } from './tree.js';

export interface StorageOptions {
  dataDir: string;
  cacheBytes: number;
}

export interface StorageThread extends Store {
  cache: Pick<ResultCache, 'forget'>;
  /** Stores the files and their tree: in the store, or in a new database at `scratchFile`. */
  import(sources: Sources, options: ImportOptions, scratchFile?: string): Promise<Imported>;
  /** Those that no revision of the site has. */
  missingBlobs(site: string, hashes: string[]): Promise<string[]>;
  close(): Promise<void>;
}

if (process.platform === 'linux') yieldToServing(0);

const { dataDir, cacheBytes } = workerData as StorageOptions;
const lock = lockFolder(dataDir);
const db = openDatabase(sourcesFile(dataDir), 'sources');
const blobDb = openDatabase(sourcesFile(dataDir), 'blobs');
// A deleted site's bytes must not linger in free pages.
db.pragma('secure_delete = ON');
blobDb.pragma('secure_delete = ON');
const cache = openCache();

/** A cache that cannot be read, being damaged or of a newer format, is only begun anew. */
function openCache(): ReturnType<typeof openResultCache> {
  try {
    return openResultCache(dataDir, cacheBytes);
  } catch (error) {
    if (Problem.from(error).code === 'busy') throw error;
    for (const suffix of ['', '-wal', '-shm']) rmSync(cacheFile(dataDir) + suffix, { force: true });
    return openResultCache(dataDir, cacheBytes);
  }
}

async function blobsOf(site: string): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for await (const files of new Trees(new SqliteBlobReader(db)).filesIn(treesOf(db, site)))
    for (const { hash, size } of files) sizes.set(hash, size);
  return sizes;
}

const storage: StorageThread = {
  sites: sqliteSites(db),
  revisions: sqliteRevisions(db),
  collector: sqliteCollector(blobDb),
  tokens: sqliteTokens(db),
  deliveries: sqliteDeliveries(db),
  cache,

  async ping() {
    db.prepare('SELECT 1 FROM sites LIMIT 1').get();
  },

  async import(sources, options, scratchFile) {
    const scratch = scratchFile ? openDatabase(scratchFile, 'scratch') : undefined;
    try {
      const blobs = new SqliteBlobWriter(scratch ?? blobDb);
      return await importSources(
        sources,
        { blobs, blobsOf, knownObjects: (site) => sqliteKnownObjects(db, site) },
        options,
      );
    } finally {
      scratch?.close();
    }
  },

  async missingBlobs(site, hashes) {
    const held = await blobsOf(site);
    return hashes.filter((hash) => !held.has(hash));
  },

  async close() {
    cache.close();
    blobDb.close();
    db.close();
    lock.close();
  },
};

expose(storage, parentPort as MessagePort);
