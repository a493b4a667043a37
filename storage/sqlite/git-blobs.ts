import type { KnownObjects } from '../import/git.js';
import type { Connection } from './database.js';

/**
 * Git object ids are stored per site, so that a SHA-1 collision in one repository cannot affect another
 * site.
 */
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
