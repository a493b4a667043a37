import type { TokenStore } from '../backend.js';
import type { Token } from '../records.js';
import { requireSite } from './create-site.js';
import type { Connection } from './database.js';
import { newestFirst } from './paging.js';

export function sqliteTokens(db: Connection): TokenStore {
  return {
    async add(token, hash) {
      requireSite(db, token.site);
      db.prepare(
        'INSERT INTO tokens (id, site, name, hash, created_at) VALUES (@id, @site, @name, @hash, @createdAt)',
      ).run({ ...token, hash });
    },

    async list(site, page) {
      return newestFirst<Token>(
        db,
        { table: 'tokens', columns: 'id, site, name, created_at AS createdAt' },
        site,
        page,
      );
    },

    async findSite(hash) {
      return db.prepare<[string], string>('SELECT site FROM tokens WHERE hash = ?').pluck().get(hash);
    },

    async remove(site, id) {
      return db.prepare('DELETE FROM tokens WHERE site = ? AND id = ?').run(site, id).changes > 0;
    },
  };
}
