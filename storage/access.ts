/** Direct ways into a data folder, for the threads and processes that read blobs or keep the cache. */
import { join } from 'node:path';
import type { BlobReader } from './blobs.js';
import { SqliteBlobReader } from './sqlite/blobs.js';
import { openDatabase, openForReading } from './sqlite/database.js';
import { sqliteResultCache } from './sqlite/result-cache.js';
import type { ResultCache } from './store.js';

export interface Closable {
  close(): void;
}

export const sourcesFile = (dataDir: string): string => join(dataDir, 'lazypress.db');
export const cacheFile = (dataDir: string): string => join(dataDir, 'cache.db');

export function openBlobs(file: string): BlobReader & Closable {
  const db = openForReading(file);
  return Object.assign(new SqliteBlobReader(db), { close: () => void db.close() });
}

/** The cache has a file of its own, so that renders never wait for an upload's write lock. */
export function openResultCache(dataDir: string, maxBytes: number): ResultCache & Closable {
  const db = openDatabase(cacheFile(dataDir), 'cache', 1000);
  return { ...sqliteResultCache(db, maxBytes), close: () => void db.close() };
}
