/** The SQLite files of a data folder. */
import { join } from 'node:path';
import type { BlobReader } from '../blobs.js';
import type { ResultCache } from '../result-cache.js';
import { SqliteBlobReader } from './blobs.js';
import { openDatabase, openForReading } from './database.js';
import { sqliteResultCache } from './result-cache.js';

export interface Closable {
  close(): void;
}

export const sourcesFile = (dataDir: string): string => join(dataDir, 'lazypress.db');
export const cacheFile = (dataDir: string): string => join(dataDir, 'cache.db');

export const scratchFile = (dataDir: string, id: string): string => join(dataDir, 'tmp', id, 'sources.db');

export function openBlobs(file: string): BlobReader & Closable {
  const db = openForReading(file);
  return Object.assign(new SqliteBlobReader(db), { close: () => void db.close() });
}

/** The cache has a file of its own, so that renders never wait for an upload's write lock. */
export function openResultCache(dataDir: string, maxBytes: number): ResultCache & Closable {
  const db = openDatabase(cacheFile(dataDir), 'cache', 1000);
  return { ...sqliteResultCache(db, maxBytes), close: () => void db.close() };
}
