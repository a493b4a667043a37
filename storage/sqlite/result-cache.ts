import { setImmediate } from 'node:timers/promises';
import type { CachedResult, ResultCache, Trace } from '../store.js';
import { type Connection, shrink } from './database.js';
import { Snapshot } from './snapshot.js';

/** A page rarely has more than a few; one with more has been edited heavily, and the old ones can go. */
const MAX_READ_LISTS = 64;

type TraceRow = [id: number, key: string, reads: string, hash: string, diagnostics: string];

const TRACES = 'SELECT id, key, reads, hash, diagnostics FROM results WHERE task = ?';

const traceOf = ([id, key, reads, hash, diagnostics]: TraceRow): Trace => ({
  id,
  key,
  reads,
  hash,
  diagnostics: JSON.parse(diagnostics),
});

export function sqliteResultCache(db: Connection, maxBytes: number): ResultCache {
  const traces = db.prepare<[string], TraceRow>(`${TRACES} ORDER BY id DESC LIMIT 1000`).raw();
  const trace = db.prepare<[string, string], TraceRow>(`${TRACES} AND key = ?`).raw();
  const body = db.prepare<[number], Buffer>('SELECT body FROM results WHERE id = ?').pluck();
  const insert = db.prepare(
    `INSERT INTO results (site, task, key, reads, hash, diagnostics, body)
     VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`,
  );
  const usedBytes = db
    .prepare<[], number>(
      'SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size',
    )
    .pluck();
  const dropOldest = db.prepare(
    'DELETE FROM results WHERE id IN (SELECT id FROM results ORDER BY id LIMIT 32)',
  );

  const add = db.transaction((results: CachedResult[]) => {
    for (const { site, task, key, reads, hash, diagnostics, body } of results) {
      insert.run(site, task, key, reads, hash, JSON.stringify(diagnostics), body);
    }
    while ((usedBytes.get() as number) > maxBytes && dropOldest.run().changes > 0);
  });

  const snapshot = new Snapshot(db);

  return {
    async traces(task) {
      snapshot.hold();
      const newest: Trace[] = [];
      for (const row of traces.all(task)) {
        if (newest.length < MAX_READ_LISTS && !newest.some(({ reads }) => reads === row[2]))
          newest.push(traceOf(row));
      }
      return newest;
    },

    async trace(task, key) {
      snapshot.hold();
      const row = trace.get(task, key);
      return row && traceOf(row);
    },

    async body(id) {
      snapshot.hold();
      return body.get(id);
    },

    async add(results) {
      snapshot.release();
      add.immediate(results);
    },

    async forget(site) {
      // In small steps, since workers wait only briefly for the write lock.
      const remove = db.prepare(
        'DELETE FROM results WHERE id IN (SELECT id FROM results WHERE site = ? LIMIT 500)',
      );
      db.pragma('secure_delete = ON');
      while (db.open && remove.run(site).changes > 0) await setImmediate();
      await shrink(db);
    },
  };
}
