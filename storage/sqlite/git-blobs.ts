import type { KnownObjects } from '../import/git.js';
import type { Connection } from './database.js';

/** Kept for each site apart, so that a SHA-1 collision in one repository cannot reach another's site. */
export function sqliteKnownObjects(db: Connection, site: string): KnownObjects {
  return {
    async all() {
      const select = db.prepare<[string], [string, string | null]>(
        'SELECT oid, hash FROM git_blobs WHERE site = ?',
      );
      return new Map(select.raw().all(site));
    },

    async add(objects) {
      const insert = db.prepare('INSERT OR REPLACE INTO git_blobs (site, oid, hash) VALUES (?, ?, ?)');
      db.transaction(() => {
        for (const [oid, hash] of objects) insert.run(site, oid, hash);
      }).immediate();
    },
  };
}
