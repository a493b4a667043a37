import type { Site, Sites } from '../store.js';
import type { Connection } from './database.js';
import { readRevision } from './revisions.js';

interface Row {
  name: string;
  dialect: string | null;
  base_url: string | null;
  is_default: number;
  live: string | null;
  created_at: number;
}

export function sqliteSites(db: Connection): Sites {
  const toSite = (row: Row): Site => ({
    name: row.name,
    dialect: row.dialect,
    baseUrl: row.base_url,
    default: row.is_default === 1,
    live: (row.live && readRevision(db, row.name, row.live)) || null,
    createdAt: row.created_at,
  });

  return {
    async all() {
      return db.prepare<[], Row>('SELECT * FROM sites ORDER BY name').all().map(toSite);
    },

    async get(name) {
      const row = db.prepare<[string], Row>('SELECT * FROM sites WHERE name = ?').get(name);
      return row && toSite(row);
    },

    async save(name, changes) {
      const set = (column: keyof Row, value: string | number | null | undefined): void => {
        if (value !== undefined) db.prepare(`UPDATE sites SET ${column} = ? WHERE name = ?`).run(value, name);
      };
      db.transaction(() => {
        createSite(db, name);
        set('dialect', changes.dialect);
        set('base_url', changes.baseUrl);
        if (changes.default) db.exec('UPDATE sites SET is_default = 0 WHERE is_default');
        set('is_default', changes.default === undefined ? undefined : Number(changes.default));
      }).immediate();
    },

    async remove(name) {
      db.prepare('DELETE FROM sites WHERE name = ?').run(name);
    },
  };
}

/** Does nothing if the site exists. The first site in an empty store is the default. */
export function createSite(db: Connection, name: string): void {
  db.prepare(
    `INSERT INTO sites (name, is_default, created_at)
     VALUES (?, NOT EXISTS (SELECT 1 FROM sites), ?) ON CONFLICT (name) DO NOTHING`,
  ).run(name, Date.now());
}
