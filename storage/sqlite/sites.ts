import { Problem } from '../../common/problem.js';
import type { SiteStore } from '../backend.js';
import type { Site } from '../records.js';
import { createSite } from './create-site.js';
import type { Connection } from './database.js';
import { readRevision } from './revisions.js';

interface Row {
  name: string;
  dialect: string | null;
  base_url: string | null;
  is_default: number;
  git: string | null;
  webhook_secret: string | null;
  live: string | null;
  created_at: number;
}

export function sqliteSites(db: Connection): SiteStore {
  const toSite = (row: Row): Site => ({
    name: row.name,
    dialect: row.dialect,
    baseUrl: row.base_url,
    domains: db
      .prepare<[string], string>('SELECT domain FROM domains WHERE site = ? ORDER BY rowid')
      .pluck()
      .all(row.name),
    default: row.is_default === 1,
    git: JSON.parse(row.git ?? 'null'),
    webhookSecret: row.webhook_secret,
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
        set('git', changes.git && JSON.stringify(changes.git));
        set('webhook_secret', changes.webhookSecret);
        if (changes.domains) setDomains(db, name, changes.domains);
        if (changes.default) db.exec('UPDATE sites SET is_default = 0 WHERE is_default');
        set('is_default', changes.default === undefined ? undefined : Number(changes.default));
      }).immediate();
    },

    async remove(name) {
      db.prepare('DELETE FROM sites WHERE name = ?').run(name);
    },
  };
}

function setDomains(db: Connection, site: string, domains: string[]): void {
  db.prepare('DELETE FROM domains WHERE site = ?').run(site);
  for (const domain of domains) {
    const owner = db
      .prepare<[string], string>('SELECT site FROM domains WHERE domain = ?')
      .pluck()
      .get(domain);
    if (owner) throw new Problem('conflict', `domains: ${domain} belongs to the site "${owner}"`);
    db.prepare('INSERT INTO domains (domain, site) VALUES (?, ?)').run(domain, site);
  }
}
