import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { Problem } from '../../common/problem.js';
import { readMigrations, refuseNewerFormat } from '../migrations.js';

export type Connection = Database.Database;

/**
 * Sources must survive a power cut; the cache, and a one-shot render's files, need not. Blobs need not be
 * flushed as they arrive: they share a log with the commit of their revision, which flushes all of it.
 */
export type Purpose = 'sources' | 'blobs' | 'cache' | 'blob-cache' | 'scratch';

const SYNCHRONOUS = {
  sources: 'FULL',
  blobs: 'NORMAL',
  cache: 'NORMAL',
  'blob-cache': 'NORMAL',
  scratch: 'OFF',
};

const SHRINK_PAGES = 500;
const PAGE_CACHE = 'cache_size = -4096';

/** Opens a database for writing, creating and migrating it as needed. */
export function openDatabase(file: string, purpose: Purpose, busyMs = 5000): Connection {
  if (existsSync(file)) refuseNewer(file, purpose);
  const db = new Database(file, { timeout: busyMs });
  try {
    db.pragma('page_size = 16384');
    // Setting auto_vacuum takes the write lock, so it is done only for a new file.
    if (formatVersion(db) === 0) db.pragma('auto_vacuum = INCREMENTAL');
    db.pragma('journal_mode = WAL');
    db.pragma(`synchronous = ${SYNCHRONOUS[purpose]}`);
    db.pragma('foreign_keys = ON');
    db.pragma('journal_size_limit = 67108864');
    db.pragma(PAGE_CACHE);
    migrate(db, migrationsFor(purpose));
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** A connection that only reads. In WAL mode, it never waits for a writer. */
export function openForReading(file: string): Connection {
  const db = new Database(file, { readonly: true, fileMustExist: true });
  db.pragma(PAGE_CACHE);
  return db;
}

/** Locks a data folder for this process. The system releases the lock however the process ends. */
export function lockFolder(folder: string): Connection {
  const lock = new Database(join(folder, 'lock'), { timeout: 3000 });
  try {
    lock.pragma('journal_mode = MEMORY');
    return lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (Problem.from(error).code !== 'busy') throw error;
    throw new Problem('conflict', `${folder} is in use by another lazypress`);
  }
}

/** Gives a function that deletes a table's oldest rows until the database fits in `maxBytes`. */
export function prepareTrim(db: Connection, table: 'results' | 'blobs', maxBytes: number): () => void {
  const usedBytes = db
    .prepare<[], number>(
      'SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size',
    )
    .pluck();
  const dropOldest = db.prepare(
    `DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} ORDER BY rowid LIMIT 32)`,
  );
  return () => {
    while ((usedBytes.get() as number) > maxBytes && dropOldest.run().changes > 0);
  };
}

/**
 * Deletes a cache's rows, or those of one site, and leaves none of their bytes in the file. It works in small steps, since
 * workers wait only briefly for the write lock. Rows that are added meanwhile stay, so that it ends under any load.
 */
export async function eraseRows(db: Connection, table: 'results' | 'blobs', site?: string): Promise<void> {
  const last = db.prepare(`SELECT max(rowid) FROM ${table}`).pluck().get();
  const ofSite = site === undefined ? '' : 'AND site = :site';
  // A blob is often far larger than a result.
  const step = table === 'blobs' ? 32 : 500;
  const remove = db.prepare(
    `DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} WHERE rowid <= :last ${ofSite} LIMIT ${step})`,
  );
  db.pragma('secure_delete = ON');
  while (db.open && remove.run({ last, site }).changes > 0) await setImmediate();
  await shrink(db);
}

/** Returns free pages to the file system in small steps, and truncates the WAL if nobody is reading it. */
export async function shrink(
  db: Connection,
  inTurn = async (step: () => unknown): Promise<unknown> => step(),
): Promise<void> {
  const free = (): number => (db.open ? (db.pragma('freelist_count', { simple: true }) as number) : 0);
  for (let steps = Math.ceil(free() / SHRINK_PAGES); steps > 0 && db.open; steps--) {
    await inTurn(() => db.exec(`PRAGMA incremental_vacuum(${SHRINK_PAGES})`));
    await setImmediate();
  }
  if (db.open) await inTurn(() => truncateLog(db));
}

function truncateLog(db: Connection): void {
  const busyTimeout = db.pragma('busy_timeout', { simple: true });
  db.pragma('busy_timeout = 50');
  try {
    db.pragma('wal_checkpoint(TRUNCATE)');
  } finally {
    db.pragma(`busy_timeout = ${busyTimeout}`);
  }
}

export const formatVersion = (db: Connection): number =>
  db.pragma('user_version', { simple: true }) as number;

const migrationsFor = (purpose: Purpose): string[] =>
  readMigrations(purpose.endsWith('cache') ? `${purpose}/` : '');

export function refuseNewer(file: string, purpose: Purpose): void {
  const known = migrationsFor(purpose).length;
  const db = openForReading(file);
  try {
    refuseNewerFormat(file, formatVersion(db), known);
  } finally {
    db.close();
  }
}

/** Each step commits together with its number, so a kill leaves one whole format or the next. */
function migrate(db: Connection, migrations: string[]): void {
  for (let version = formatVersion(db); version < migrations.length; version++) {
    db.transaction(() => {
      // Another process may have got there first.
      if (formatVersion(db) !== version) return;
      db.exec(migrations[version] as string);
      db.pragma(`user_version = ${version + 1}`);
    }).immediate();
  }
}
