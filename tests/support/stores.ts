import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { folderOf } from './archives.js';

/** A data folder with the committed store of this format. */
export const storeOfFormat = (format) =>
  folderOf({ 'lazypress.db': gunzipSync(readFileSync(`tests/fixtures/stores/format-${format}.db.gz`)) });

/** The same site in a store that has had only the first migration. */
export function unmigratedStore() {
  const folder = folderOf();
  const db = new Database(join(folder, 'lazypress.db'));
  db.exec(readFileSync('migrations/001-sites.sql', 'utf8'));
  db.prepare('ATTACH ? AS later').run(join(storeOfFormat(3), 'lazypress.db'));
  db.exec('PRAGMA foreign_keys = OFF; PRAGMA main.user_version = 1');
  for (const table of ['blobs', 'sites', 'revisions']) {
    const columns = db.pragma(`main.table_info(${table})`).map(({ name }) => name);
    db.exec(`INSERT INTO main.${table} SELECT ${columns} FROM later.${table}`);
  }
  db.close();
  return folder;
}

/** Looks into a data folder's database from outside. */
export function query(dataDir, sql, file = 'lazypress.db') {
  const db = new Database(join(dataDir, file));
  try {
    const statement = db.prepare(sql);
    return statement.reader ? statement.pluck().get() : statement.run();
  } finally {
    db.close();
  }
}

/** The URL of a new database with the committed PostgreSQL store of this format. */
export async function postgresStoreOfFormat(postgres, format) {
  const url = await postgres.newDatabase();
  const dump = gunzipSync(readFileSync(`tests/fixtures/stores/postgres-${format}.sql.gz`));
  await postgres.query(dump.toString(), url);
  return url;
}

/** The settings under which a service opens a copy of a committed store. */
export async function settingsForStore(postgres, kind, format) {
  return kind === 'PostgreSQL'
    ? { LAZYPRESS_DATABASE_URL: await postgresStoreOfFormat(postgres, format) }
    : { LAZYPRESS_DATA_DIR: storeOfFormat(format) };
}
