/** The SQLite files of a data folder. */

import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../common/problem.js';
import { cachedBlobRows, type FetchBlobs } from '../blob-cache.js';
import { RowBlobReader } from '../blob-rows.js';
import type { BlobReader } from '../blobs.js';
import type { ResultCache } from '../result-cache.js';
import { sqliteBlobTable } from './blobs.js';
import { eraseRows, openDatabase, openForReading, prepareTrim } from './database.js';
import { sqliteResultCache } from './result-cache.js';

export interface Closable {
  close(): void;
}

export const sourcesFile = (dataDir: string): string => join(dataDir, 'lazypress.db');
export const cacheFile = (dataDir: string): string => join(dataDir, 'cache.db');
export const blobCacheFile = (dataDir: string): string => join(dataDir, 'blobs.db');
export const scratchFile = (dataDir: string, id: string): string => join(dataDir, 'tmp', id, 'sources.db');

/** With `fetchBlobs`, the file has only copies, and the rest are fetched. */
export function openBlobs(file: string, fetchBlobs?: FetchBlobs): BlobReader & Closable {
  const db = openForReading(file);
  const table = sqliteBlobTable(db);
  return Object.assign(new RowBlobReader(fetchBlobs ? cachedBlobRows(table, fetchBlobs) : table), {
    close: () => void db.close(),
  });
}

/** The cache has a file of its own, so that renders never wait for an upload's write lock. */
export function openResultCache(dataDir: string, maxBytes: number): ResultCache & Closable {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const db = openDatabase(cacheFile(dataDir), 'cache', 1000);
  return { ...sqliteResultCache(db, maxBytes), close: () => void db.close() };
}

/** The copies of PostgreSQL's blobs, for the one thread that adds to them. */
export function openBlobCache(
  dataDir: string,
  maxBytes: number,
): ReturnType<typeof sqliteBlobTable> & Closable & { erase(): Promise<void> } {
  const db = openDatabase(blobCacheFile(dataDir), 'blob-cache');
  const table = sqliteBlobTable(db);
  const trim = prepareTrim(db, 'blobs', maxBytes);
  return {
    ...table,
    insert: (rows) => table.insert(rows).then(trim),
    erase: () => eraseRows(db, 'blobs'),
    close: () => void db.close(),
  };
}

/** Opens a cache. One that is damaged or of a newer format is deleted and created again. */
export function openOrReplace<Cache>(file: string, open: () => Cache): Cache {
  try {
    return open();
  } catch (error) {
    if (Problem.from(error).code === 'busy') throw error;
    for (const suffix of ['', '-wal', '-shm']) rmSync(file + suffix, { force: true });
    return open();
  }
}
