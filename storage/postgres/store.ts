import { sql } from 'kysely';
import { inChunks } from '../../common/chunks.js';
import { once } from '../../common/once.js';
import { Problem } from '../../common/problem.js';
import type { BlobRow, BlobTable } from '../blob-rows.js';
import { readMigrations, refuseNewerFormat } from '../migrations.js';
import type { Sql, SqlStore } from '../sql/store.js';
import { connectTo, readCommitted } from './connection.js';
import { CREATE_DATABASE, cannotOpen } from './errors.js';

/** The key of the advisory lock that writes and migrations take. It is "lazy" in ASCII. */
const WRITE_LOCK = 0x6c617a79;
const ROWS_PER_INSERT = 2000;

/** If a replica freezes within a transaction, the server ends it, so that the others can go on. */
export const limitIdleTime = sql`set_config('idle_in_transaction_session_timeout', '15s', true)`;

/** A publish is acknowledged only when it is on the disk, whatever the server's default. A stricter default stays. */
const commitDurably = sql`CASE current_setting('synchronous_commit')
  WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END`;

const postgresMigrations = once(() => readMigrations('postgres/'));

/** Opens the store, and migrates it if need be. Its blobs are read without any local copies. */
export async function openPostgresStore(url: string): Promise<SqlStore> {
  const db = connectTo(url);
  // Triggers read this setting to tell which version is writing, while replicas upgrade in turn.
  const declareFormat = sql`set_config('lazypress.format', ${String(postgresMigrations().length)}, true)`;
  const write: SqlStore['write'] = (run) =>
    readCommitted(db, async (transaction) => {
      await sql`SELECT pg_advisory_xact_lock(${WRITE_LOCK}), ${limitIdleTime}, ${commitDurably}, ${declareFormat}`.execute(
        transaction,
      );
      return run(transaction);
    });
  try {
    await checkEncoding(db);
    await write(migrate);
  } catch (error) {
    await db.destroy();
    throw cannotOpen(url, error);
  }

  const blobs: BlobTable = {
    get: async (hash) => (await selectBlobs(db, [hash]))[0],
    async insert(all) {
      // Two imports that insert the same rows in different orders would deadlock. Parts go before what lists them.
      const sorted = all.toSorted((a, b) => Number(!a.data) - Number(!b.data) || (a.hash < b.hash ? -1 : 1));
      for (const rows of inChunks(sorted, ROWS_PER_INSERT))
        await db
          .insertInto('blobs')
          .values(rows)
          .onConflict((conflict) => conflict.doNothing())
          // The commit of their revision flushes these too.
          .modifyEnd(sql`RETURNING set_config('synchronous_commit', 'off', true)`)
          .execute();
    },
  };
  return { db, write, blobs, shrink: async () => {}, close: () => db.destroy() };
}

/**
 * Reads the store as it was at one moment, in `format` or a later one; by default, the newest. Any migration that this
 * takes is rolled back, so the release that wrote the store still opens it. Such a migration holds back writers meanwhile.
 */
export async function readPostgresStore<Result>(
  url: string,
  read: (db: Sql) => Promise<Result>,
  format?: number,
): Promise<Result> {
  const db = connectTo(url);
  let isOpen = false;
  try {
    return await db.connection().execute(async (connection) => {
      await sql`BEGIN ISOLATION LEVEL REPEATABLE READ`.execute(connection);
      try {
        await migrate(connection, format);
        isOpen = true;
        return await read(connection);
      } finally {
        await sql`ROLLBACK`.execute(connection);
      }
    });
  } catch (error) {
    throw isOpen ? error : cannotOpen(url, error);
  } finally {
    await db.destroy();
  }
}

export const selectBlobs = (db: Sql, hashes: string[]): Promise<BlobRow[]> =>
  db.selectFrom('blobs').selectAll().where('hash', 'in', hashes).execute() as Promise<BlobRow[]>;

/** SQL_ASCII stores any bytes as they come. Every other encoding lacks characters that sites have. */
async function checkEncoding(db: Sql): Promise<void> {
  const { rows } = await sql<{ server_encoding: string }>`SHOW server_encoding`.execute(db);
  const encoding = rows[0]?.server_encoding;
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return;
  throw new Problem(
    'invalid',
    `the database's encoding is ${encoding}, and must be UTF8. Make another with "${CREATE_DATABASE}", ` +
      'and move any sites there with "lazypress copy-store"',
  );
}

async function migrate(db: Sql, format?: number): Promise<void> {
  const migrations = postgresMigrations();
  await sql`CREATE TABLE IF NOT EXISTS format (version integer NOT NULL)`.execute(db);
  const { rows } = await sql<{ version: number | null }>`SELECT max(version) AS version FROM format`.execute(
    db,
  );
  const found = rows[0]?.version ?? 0;
  refuseNewerFormat('the database', found, migrations.length);
  for (const [at, script] of migrations.slice(0, format).entries()) {
    if (at < found) continue;
    await sql.raw(script).execute(db);
    await sql`INSERT INTO format VALUES (${at + 1})`.execute(db);
  }
}

/** Rows that were copied in have their own sequence numbers, so new ones must start after those. */
export async function advanceSequences(db: Sql): Promise<void> {
  for (const table of ['revisions', 'tokens', 'deliveries'])
    await sql`SELECT setval(pg_get_serial_sequence(${table}, 'sequence'), max(sequence)) FROM ${sql.table(table)}`.execute(
      db,
    );
}
