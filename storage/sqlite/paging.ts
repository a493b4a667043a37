import { Problem } from '../../common/problem.js';
import type { ListPage, ListRequest } from '../backend.js';
import type { Connection } from './database.js';

/** A page of one site's rows, newest first. A cursor is the sequence number of the last row seen. */
export function newestFirst<Row>(
  db: Connection,
  { table, columns }: { table: string; columns: string },
  site: string,
  { cursor, limit }: ListRequest,
): ListPage<Row> {
  if (cursor && !/^\d{1,15}$/.test(cursor)) throw new Problem('bad-request', 'cursor: no list gave this');
  const rows = db
    .prepare<[string, number, number], Row & { sequence: number }>(
      `SELECT sequence, ${columns} FROM ${table} WHERE site = ? AND sequence < ? ORDER BY sequence DESC LIMIT ?`,
    )
    .all(site, cursor ? Number(cursor) : Number.MAX_SAFE_INTEGER, limit + 1);
  return {
    items: rows.slice(0, limit).map(({ sequence, ...row }) => row as Row),
    next: rows.length > limit ? String(rows[limit - 1]?.sequence) : null,
  };
}
