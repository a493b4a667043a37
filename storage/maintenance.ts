/** Checking and copying whole stores, of either kind. A store is named by a PostgreSQL URL or by a data folder. */

import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { Problem } from '../common/problem.js';
import { isDatabaseUrl } from './database-url.js';
import { advanceSequences, openPostgresStore, readPostgresStore } from './postgres/store.js';
import { type CopyCounts, copyRows } from './sql/copy.js';
import type { Sql, SqlStore } from './sql/store.js';
import { type Verdict, verifyBlobs } from './sql/verify.js';
import { lockFolder } from './sqlite/database.js';
import { sourcesFile } from './sqlite/files.js';
import { backUp, verify } from './sqlite/maintenance.js';
import { openSqliteStore } from './sqlite/store.js';

/** The first PostgreSQL format has every table that verifying reads, so verifying never holds back a running service. */
const VERIFIED_FORMAT = 1;

export async function verifyStore(location: string): Promise<Verdict> {
  return isDatabaseUrl(location)
    ? readPostgresStore(location, verifyBlobs, VERIFIED_FORMAT)
    : verify(sourcesFile(location));
}

/** The copy is one transaction, so a target is either whole or still empty. */
export async function copyStore(from: string, to: string): Promise<CopyCounts> {
  if (!isDatabaseUrl(to)) return readStore(from, (source) => copyToFolder(source, to));
  // The target is opened first: if it were the source too, its migration would wait for the source's.
  return using(await openPostgresStore(to), (target) =>
    readStore(from, (source) => copyToPostgres(source, target)),
  );
}

/** Reads a store in the newest format, as it was at one moment, while a service may be changing it. */
async function readStore<Result>(location: string, read: (db: Sql) => Promise<Result>): Promise<Result> {
  if (isDatabaseUrl(location)) return readPostgresStore(location, read);
  // A copy is migrated, so that the original still opens in the release that wrote it.
  const folder = mkdtempSync(join(tmpdir(), 'lazypress-'));
  try {
    await backUp(location.endsWith('.db') ? location : sourcesFile(location), sourcesFile(folder));
    return await using(openSqliteStore(sourcesFile(folder)), ({ db }) => read(db));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function copyToPostgres(source: Sql, store: SqlStore): Promise<CopyCounts> {
  return store.write(async (target) => {
    await sql`SET LOCAL idle_in_transaction_session_timeout = 0`.execute(target);
    const counts = await copyRows(source, target);
    await advanceSequences(target);
    return counts;
  });
}

async function copyToFolder(source: Sql, folder: string): Promise<CopyCounts> {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new Problem('conflict', `${folder} is not a folder`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return using(lockFolder(folder), () =>
    using(openSqliteStore(sourcesFile(folder)), (store) =>
      store.write(async (target) => {
        await sql`PRAGMA defer_foreign_keys = ON`.execute(target);
        return copyRows(source, target);
      }),
    ),
  );
}

async function using<Opened extends { close(): unknown }, Result>(
  opened: Opened,
  use: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  try {
    return await use(opened);
  } finally {
    await opened.close();
  }
}
