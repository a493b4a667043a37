/** Copies every row from one store to another, and checks the copy. */

import { createHash } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import { Problem } from '../../common/problem.js';
import type { Sql, Tables } from './store.js';
import { verifyBlobs } from './verify.js';

/** Each table with the columns that order it. A table comes after those that it refers to, but for a site's live revision. */
const TABLES = {
  blobs: ['hash'],
  sites: ['name'],
  revisions: ['sequence'],
  previews: ['site', 'branch'],
  domains: ['domain'],
  tokens: ['sequence'],
  deliveries: ['sequence'],
  git_blobs: ['site', 'oid'],
} satisfies Partial<Record<keyof Tables, string[]>>;

type Row = Record<string, unknown>;
type AnySql = Kysely<Record<string, Row>>;

export interface CopyCounts {
  sites: number;
  revisions: number;
  blobs: number;
}

/** Both must be in a transaction, and that of `to` must check foreign keys only when it commits. */
export async function copyRows(from: Sql, to: Sql): Promise<CopyCounts> {
  const source = from as unknown as AnySql;
  const target = to as unknown as AnySql;
  for (const table of ['sites', 'blobs'])
    if (await target.selectFrom(table).selectAll().limit(1).executeTakeFirst())
      throw new Problem('conflict', 'the target is not empty');
  const counts: Row = {};
  for (const [table, key] of Object.entries(TABLES)) {
    const original = await digest(readRows(source, table, key), (rows) =>
      target.insertInto(table).values(rows).execute(),
    );
    const copy = await digest(readRows(target, table, key));
    if (copy.hash !== original.hash)
      throw new Problem('internal', `the copy of the table ${table} differs from it`);
    counts[table] = copy.count;
  }
  const [error] = (await verifyBlobs(to)).errors;
  if (error) throw new Problem('invalid', `nothing was copied, since the store is damaged: ${error}`);
  return counts as unknown as CopyCounts;
}

async function* readRows(db: AnySql, table: string, key: string[]): AsyncGenerator<Row[]> {
  const ordered = key
    .reduce((query, column) => query.orderBy(column), db.selectFrom(table).selectAll())
    .limit(table === 'blobs' ? 64 : 1000);
  for (let rows = await ordered.execute(); rows.length > 0; ) {
    yield rows;
    const last = key.map((column) => rows.at(-1)?.[column]);
    rows = await ordered
      .where(sql<boolean>`(${sql.join(key.map((column) => sql.ref(column)))}) > (${sql.join(last)})`)
      .execute();
  }
}

/** A blob's bytes are left out, since they are checked against its hash. */
async function digest(
  batches: AsyncIterable<Row[]>,
  onBatch?: (rows: Row[]) => Promise<unknown>,
): Promise<{ hash: string; count: number }> {
  const hash = createHash('sha256');
  let count = 0;
  for await (const rows of batches) {
    await onBatch?.(rows);
    for (const row of rows)
      hash.update(
        JSON.stringify(
          row,
          Object.keys(row)
            .filter((column) => column !== 'data')
            .sort(),
        ),
      );
    count += rows.length;
  }
  return { hash: hash.digest('hex'), count };
}
