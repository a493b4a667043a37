import { Problem } from '../../common/problem.js';
import type { RevisionStore } from '../backend.js';
import { PURGE_MARK, purgeName } from '../purges.js';
import { missingRevision, missingSite } from '../records.js';
import { recordChange } from './changes.js';
import { findSite } from './site-rows.js';
import type { Sql, SqlStore } from './store.js';

export function sqlPurges(store: SqlStore): Pick<RevisionStore, 'purge' | 'listPurges' | 'isCommitPurged'> {
  return {
    purge: (site, id) =>
      store.write(async (db) => {
        const found = await findSite(db, site);
        if (!found) throw missingSite(site);
        if (found.live === id)
          throw new Problem('conflict', `revision ${id} is live; publish or activate another one first`);
        // A branch's preview of the revision goes with it, by its foreign key.
        const purged = await db
          .deleteFrom('revisions')
          .where('site', '=', site)
          .where('id', '=', id)
          .returning('git_commit')
          .executeTakeFirst();
        if (!purged) throw missingRevision(site, id);
        if (purged.git_commit) await markCommit(db, site, purged.git_commit);
        // The reason why a check held a revision back quotes its sources.
        await db
          .updateTable('deliveries')
          .set({ reason: 'its revision was purged' })
          .where('site', '=', site)
          .where('revision', '=', id)
          .execute();
        await recordChange(db, purgeName({ site, revision: id }));
        await recordChange(db, site);
      }),

    async listPurges() {
      const rows = await store.db
        .selectFrom('changes')
        .select('site as name')
        .where('site', 'like', `%${PURGE_MARK}%`)
        .execute();
      return rows.map(({ name }) => {
        const [site = '', revision = ''] = name.split(PURGE_MARK);
        return { site, revision };
      });
    },

    async isCommitPurged(site, commit) {
      const mark = await store.db
        .selectFrom('git_blobs')
        .select('oid')
        .where('site', '=', site)
        .where('oid', '=', commit)
        .executeTakeFirst();
      return mark !== undefined;
    },
  };
}

/**
 * Remembers a commit whose last revision has been purged, since the repository may still have it. The mark is a row
 * among the site's known git objects, which are otherwise all files.
 */
async function markCommit(db: Sql, site: string, commit: string): Promise<void> {
  const other = await db
    .selectFrom('revisions')
    .select('id')
    .where('site', '=', site)
    .where('git_commit', '=', commit)
    .executeTakeFirst();
  if (other) return;
  await db
    .insertInto('git_blobs')
    .values({ site, oid: commit, hash: null })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}
