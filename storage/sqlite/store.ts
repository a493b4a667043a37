import { Kysely, SqliteDialect } from 'kysely';
import type { Sql, SqlStore } from '../sql/store.js';
import { sqliteBlobTable } from './blobs.js';
import { type Connection, formatVersion, openDatabase, shrink } from './database.js';

export const overSqlite = (database: Connection): Sql =>
  new Kysely({ dialect: new SqliteDialect({ database }) });

export function openSqliteStore(file: string, isTemporary = false): SqlStore {
  const durable = openDatabase(file, isTemporary ? 'scratch' : 'sources');
  const forBlobs = openDatabase(file, isTemporary ? 'scratch' : 'blobs');
  // A deleted site's bytes must not linger in free pages.
  for (const connection of [durable, forBlobs]) connection.pragma('secure_delete = ON');
  // Only one process has the store, so whoever held a lease has ended.
  if (durable.prepare('SELECT 1 FROM deliveries WHERE due_at IS NOT NULL').get())
    durable.exec('UPDATE deliveries SET lease = NULL, leased_until = NULL WHERE due_at IS NOT NULL');
  const db = overSqlite(durable);
  const blobs = sqliteBlobTable(forBlobs);
  // Kysely lends its connection to one caller at a time. Without that, a write would block this thread on another's lock.
  const inTurn: SqlStore['write'] = (run) => db.connection().execute(run);

  return {
    db,
    write: (run) =>
      inTurn(async (connection) => {
        durable.exec('BEGIN IMMEDIATE');
        try {
          const result = await run(connection);
          durable.exec('COMMIT');
          return result;
        } finally {
          if (durable.inTransaction) durable.exec('ROLLBACK');
        }
      }),
    blobs: { get: blobs.get, insert: (rows) => inTurn(() => blobs.insert(rows)) },
    // Any durable write flushes the whole log, and this one changes nothing.
    flushBlobs: () => inTurn(async () => void durable.pragma(`user_version = ${formatVersion(durable)}`)),
    shrink: () => shrink(forBlobs, (step) => inTurn(async () => step())),
    close: () =>
      inTurn(async () => {
        forBlobs.close();
        durable.close();
      }),
  };
}
