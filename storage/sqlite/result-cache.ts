import type { CachedResult, ResultCache } from '../store.js';
import type { Connection } from './database.js';

/** A page rarely has more than a few; one with more has been edited heavily, and the old ones can go. */
const MAX_READ_LISTS = 64;

export function sqliteResultCache(db: Connection, maxBytes: number): ResultCache {
  const readLists = db
    .prepare<[string], string>('SELECT reads FROM results WHERE task = ? ORDER BY id DESC LIMIT 1000')
    .pluck();
  const select = db.prepare<[string], { hash: string; diagnostics: string; body: Buffer }>(
    'SELECT hash, diagnostics, body FROM results WHERE key = ?',
  );
  const insert = db.prepare(
    `INSERT INTO results (site, task, key, reads, hash, diagnostics, body)
     VALUES (@site, @task, @key, @reads, @hash, @diagnostics, @body) ON CONFLICT DO NOTHING`,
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
    for (const result of results) insert.run({ ...result, diagnostics: JSON.stringify(result.diagnostics) });
    while ((usedBytes.get() as number) > maxBytes && dropOldest.run().changes > 0);
  });

  return {
    async readLists(task) {
      return [...new Set(readLists.all(task))].slice(0, MAX_READ_LISTS);
    },

    async get(key) {
      const row = select.get(key);
      return row && { ...row, diagnostics: JSON.parse(row.diagnostics) };
    },

    async add(results) {
      add.immediate(results);
    },

    async forget(site) {
      db.prepare('DELETE FROM results WHERE site = ?').run(site);
    },
  };
}
