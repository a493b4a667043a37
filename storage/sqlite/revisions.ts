import type { RevisionStore } from '../backend.js';
import type { Revision } from '../records.js';
import { revokedToken } from '../records.js';
import { createSite } from './create-site.js';
import type { Connection } from './database.js';
import { newestFirst } from './paging.js';

type Row = Omit<Revision, 'diagnostics' | 'staysPlain'> & { diagnostics: string; staysPlain: number };

const COLUMNS =
  'id, site, tree, dialect, stays_plain AS staysPlain, files, git_commit AS "commit", diagnostics, created_at AS createdAt';

const toRevision = (row: Row): Revision => ({
  ...row,
  staysPlain: row.staysPlain === 1,
  diagnostics: JSON.parse(row.diagnostics),
});

export function sqliteRevisions(db: Connection): RevisionStore {
  const activate = (site: string, id: string): void => {
    db.prepare('UPDATE sites SET live = ? WHERE name = ?').run(id, site);
  };

  const requireToken = (site: string, hash: string | undefined): void => {
    if (hash && !db.prepare('SELECT 1 FROM tokens WHERE site = ? AND hash = ?').get(site, hash))
      throw revokedToken();
  };

  return {
    async add(revision, options) {
      return db
        .transaction(() => {
          requireToken(revision.site, options.tokenHash);
          createSite(db, revision.site);
          db.prepare(
            `INSERT INTO revisions (id, site, tree, dialect, stays_plain, files, git_commit, diagnostics, created_at)
           VALUES (@id, @site, @tree, @dialect, @staysPlain, @files, @commit, @diagnostics, @createdAt)`,
          ).run({
            ...revision,
            staysPlain: Number(revision.staysPlain),
            diagnostics: JSON.stringify(revision.diagnostics),
          });
          if (options.activate) activate(revision.site, revision.id);
          const drop = db.prepare(
            `DELETE FROM revisions WHERE id IS NOT (SELECT live FROM sites WHERE name = @site) AND sequence IN
           (SELECT sequence FROM revisions WHERE site = @site ORDER BY sequence DESC LIMIT -1 OFFSET @keep)`,
          );
          return drop.run({ site: revision.site, keep: options.keep }).changes > 0;
        })
        .immediate();
    },

    async get(site, id) {
      return readRevision(db, site, id);
    },

    async lastFromGit(site) {
      const row = db
        .prepare<[string], Row>(
          `SELECT ${COLUMNS} FROM revisions WHERE site = ? AND git_commit NOT NULL ORDER BY sequence DESC LIMIT 1`,
        )
        .get(site);
      return row && toRevision(row);
    },

    async list(site, request) {
      const { items, next } = newestFirst<Row>(db, { table: 'revisions', columns: COLUMNS }, site, request);
      return { items: items.map(toRevision), next };
    },

    async activate(site, id, tokenHash) {
      db.transaction(() => {
        requireToken(site, tokenHash);
        activate(site, id);
      }).immediate();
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

export const listTrees = (db: Connection, site: string): string[] =>
  db.prepare<[string], string>('SELECT DISTINCT tree FROM revisions WHERE site = ?').pluck().all(site);
