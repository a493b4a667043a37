import type { Revision, Revisions } from '../store.js';
import type { Connection } from './database.js';
import { createSite } from './sites.js';

type Row = Omit<Revision, 'diagnostics'> & { diagnostics: string };

const COLUMNS = 'id, site, tree, dialect, files, diagnostics, created_at AS createdAt';

const toRevision = (row: Row): Revision => ({ ...row, diagnostics: JSON.parse(row.diagnostics) });

export function sqliteRevisions(db: Connection): Revisions {
  const activate = (site: string, id: string): void => {
    db.prepare('UPDATE sites SET live = ? WHERE name = ?').run(id, site);
  };

  return {
    async add(revision, options) {
      db.transaction(() => {
        createSite(db, revision.site);
        db.prepare(
          `INSERT INTO revisions (id, site, tree, dialect, files, diagnostics, created_at)
           VALUES (@id, @site, @tree, @dialect, @files, @diagnostics, @createdAt)`,
        ).run({ ...revision, diagnostics: JSON.stringify(revision.diagnostics) });
        if (options.activate) activate(revision.site, revision.id);
      }).immediate();
    },

    async get(site, id) {
      return readRevision(db, site, id);
    },
  };
}

export function readRevision(db: Connection, site: string, id: string): Revision | undefined {
  const select = db.prepare<[string, string], Row>(
    `SELECT ${COLUMNS} FROM revisions WHERE site = ? AND id = ?`,
  );
  const row = select.get(site, id);
  return row && toRevision(row);
}
