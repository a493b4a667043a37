/** The pool of connections to PostgreSQL, whose failures become problems that hold no password. */

import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { toStandardUrl } from '../database-url.js';
import type { Sql } from '../sql/store.js';
import { toProblem, Unavailable } from './errors.js';

const CONNECT_MS = 5000;
/** A server that has gone without closing its connections is given up on after this. */
const QUERY_MS = 60_000;
const POOL_SIZE = 8;
const SERIALIZATION_FAILURE = '40001';
const MAX_RETRIES = 20;

/** TLS options such as `sslmode` are part of the URL. */
export const clientConfig = (url: string): pg.ClientConfig => ({
  connectionString: toStandardUrl(url),
  connectionTimeoutMillis: CONNECT_MS,
  query_timeout: QUERY_MS,
  keepAlive: true,
  fallback_application_name: 'lazypress',
  types: {
    getTypeParser: ((type, format) =>
      type === pg.types.builtins.INT8
        ? Number
        : pg.types.getTypeParser(type, format)) as typeof pg.types.getTypeParser,
  },
});

export function connectTo(url: string): Sql {
  const pool = new pg.Pool({ ...clientConfig(url), max: POOL_SIZE, idleTimeoutMillis: 60_000 });
  // A connection that breaks also fails its query, which is where that is handled.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const connect = async () => {
    const client = await pool.connect().catch((error: Error) => Promise.reject(new Unavailable(error)));
    let isBroken = false;
    let queries = 0;
    // Kysely borrows a connection for one statement or for one transaction, so only the first query can stand alone.
    const query = (text: string, values: unknown[]): Promise<pg.QueryResult> =>
      runQuery(client, text, values, queries++ === 0 ? MAX_RETRIES : 0).catch((error: Error) => {
        const problem = toProblem(error);
        isBroken ||= problem.code === 'busy';
        throw problem;
      });
    return { query, release: () => client.release(isBroken) };
  };
  return new Kysely({
    dialect: new PostgresDialect({ pool: { connect, end: () => pool.end() } as unknown as pg.Pool }),
  });
}

/**
 * Runs a transaction that takes a lock and then reads. Under a stricter level, which may be the server's default, it
 * would read the store as it was before the wait for the lock.
 */
export const readCommitted = <Result>(db: Sql, run: (transaction: Sql) => Promise<Result>): Promise<Result> =>
  db.transaction().setIsolationLevel('read committed').execute(run);

/**
 * A statement outside a transaction has the server's default isolation level, and a strict one fails it when it meets
 * another's write. It has then changed nothing, so it can run again. Setting the level for the session would not work
 * behind a pooler.
 */
async function runQuery(
  client: pg.PoolClient,
  text: string,
  values: unknown[],
  retries: number,
): Promise<pg.QueryResult> {
  try {
    return await client.query(text, values);
  } catch (error) {
    if (retries === 0 || (error as pg.DatabaseError).code !== SERIALIZATION_FAILURE) throw error;
    return runQuery(client, text, values, retries - 1);
  }
}
