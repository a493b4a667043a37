import { missingSite } from '../records.js';
import type { Connection } from './database.js';

/** Does nothing if the site exists. The first site in an empty store is the default. */
export function createSite(db: Connection, name: string): void {
  db.prepare(
    `INSERT INTO sites (name, is_default, created_at)
     VALUES (?, NOT EXISTS (SELECT 1 FROM sites), ?) ON CONFLICT (name) DO NOTHING`,
  ).run(name, Date.now());
}

/** For the start of a transaction: the site may have been deleted since its request began. */
export function requireSite(db: Connection, name: string): void {
  if (!db.prepare('SELECT 1 FROM sites WHERE name = ?').get(name)) throw missingSite(name);
}
