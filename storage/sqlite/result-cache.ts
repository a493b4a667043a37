import type { CachedResult, ResultCache, ResultSummary } from '../result-cache.js';
import { type Connection, eraseRows, prepareTrim } from './database.js';
import { SharedReadTransaction } from './read-transaction.js';

/** A page rarely has more than a few lists of reads, so only this many of the newest are tried. */
const MAX_READ_LISTS = 64;

type SummaryRow = [id: number, key: string, reads: string, hash: string, diagnostics: string];

const SUMMARIES = 'SELECT id, key, reads, hash, diagnostics FROM results WHERE task = ?';

const toSummary = ([id, key, reads, hash, diagnostics]: SummaryRow): ResultSummary => ({
  id,
  key,
  reads,
  hash,
  diagnostics: JSON.parse(diagnostics),
});

export function sqliteResultCache(db: Connection, maxBytes: number): ResultCache {
  const summaries = db.prepare<[string], SummaryRow>(`${SUMMARIES} ORDER BY id DESC LIMIT 1000`).raw();
  const summary = db.prepare<[string, string], SummaryRow>(`${SUMMARIES} AND key = ?`).raw();
  const body = db.prepare<[number], Buffer>('SELECT body FROM results WHERE id = ?').pluck();
  const insert = db.prepare(
    `INSERT INTO results (site, task, key, reads, hash, diagnostics, body)
     VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`,
  );
  const trim = prepareTrim(db, 'results', maxBytes);

  const add = db.transaction((results: CachedResult[]) => {
    for (const { site, task, key, reads, hash, diagnostics, body } of results) {
      insert.run(site, task, key, reads, hash, JSON.stringify(diagnostics), body);
    }
    trim();
  });

  const sharedReads = new SharedReadTransaction(db);

  return {
    async summaries(task) {
      sharedReads.begin();
      const newest: ResultSummary[] = [];
      for (const row of summaries.all(task)) {
        if (newest.length < MAX_READ_LISTS && !newest.some(({ reads }) => reads === row[2]))
          newest.push(toSummary(row));
      }
      return newest;
    },

    async summary(task, key) {
      sharedReads.begin();
      const row = summary.get(task, key);
      return row && toSummary(row);
    },

    async body(id) {
      sharedReads.begin();
      return body.get(id);
    },

    endReads: () => sharedReads.end(),

    async add(results) {
      sharedReads.end();
      add.immediate(results);
    },

    forget: (site) => eraseRows(db, 'results', site),
  };
}
