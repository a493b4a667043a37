import { setImmediate } from 'node:timers/promises';
import type { CachedResult, ResultCache } from '../store.js';
import { type Connection, shrink } from './database.js';
import { Snapshot } from './snapshot.js';

/** A page rarely has more than a few; one with more has been edited heavily, and the old ones can go. */
const MAX_READ_LISTS = 64;

export function sqliteResultCache(db: Connection, maxBytes: number): ResultCache {
  const readLists = db
    .prepare<[string], string>('SELECT reads FROM results WHERE task = ? ORDER BY id DESC LIMIT 1000')
    .pluck();
  const select = db.prepare<[string], { hash: string; diagnostics: string; body: Buffer }>(
    'SELECT hash, diagnostics, body FROM results WHERE key = ?',
  );
  const peek = db.prepare<[string], { hash: string; diagnostics: string }>(
    'SELECT hash, diagnostics FROM results WHERE key = ?',
  );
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
    async readLists(task) {
      snapshot.hold();
      return [...new Set(readLists.all(task))].slice(0, MAX_READ_LISTS);
    },

    async get(key) {
      snapshot.hold();
      const row = select.get(key);
      return row && { hash: row.hash, body: row.body, diagnostics: JSON.parse(row.diagnostics) };
    },

    async peek(key) {
      snapshot.hold();
      const row = peek.get(key);
      return row && { hash: row.hash, diagnostics: JSON.parse(row.diagnostics) };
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
