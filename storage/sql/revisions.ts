import type { Selectable } from 'kysely';
import { Problem } from '../../common/problem.js';
import type { Precondition, RevisionStore } from '../backend.js';
import { checkIfLive, missingRevision, missingSite, type Revision, revokedToken } from '../records.js';
import { recordChange } from './changes.js';
import { sqlPurges } from './purges.js';
import { createSite, findSite, newestFirst } from './site-rows.js';
import type { Sql, SqlStore, Tables } from './store.js';

export type RevisionRow = Selectable<Tables['revisions']>;

export const toRevision = (row: RevisionRow): Revision => ({
  id: row.id,
  site: row.site,
  tree: row.tree,
  dialect: row.dialect,
  staysPlain: row.stays_plain === 1,
  files: row.files,
  commit: row.git_commit,
  diagnostics: JSON.parse(row.diagnostics),
  createdAt: row.created_at,
});

export function sqlRevisions(store: SqlStore): RevisionStore {
  const ofSite = (site: string) => store.db.selectFrom('revisions').selectAll().where('site', '=', site);
  const history = (site: string) => ofSite(site).where('in_history', '=', 1).orderBy('sequence', 'desc');
  const first = async (query: ReturnType<typeof ofSite>): Promise<Revision | undefined> => {
    const row = await query.limit(1).executeTakeFirst();
    return row && toRevision(row);
  };

  return {
    ...sqlPurges(store),

    add: (revision, { placement, keep, basedOn, writerLease, ...precondition }) =>
      store.write(async (db) => {
        const { id, site } = revision;
        const found = await checkPrecondition(db, site, precondition);
        if (basedOn !== undefined && basedOn !== (found?.live ?? null)) return 'moved';
        if (writerLease) await store.replicas?.checkWriter(db, writerLease);
        if (!found) await createSite(db, site);
        await db
          .insertInto('revisions')
          .values({
            ...{
              id,
              site,
              tree: revision.tree,
              dialect: revision.dialect,
              files: revision.files,
              git_commit: revision.commit,
            },
            stays_plain: Number(revision.staysPlain),
            diagnostics: JSON.stringify(revision.diagnostics),
            created_at: revision.createdAt,
            in_history: Number(placement.kind !== 'branch' && placement.kind !== 'draft'),
            is_held: Number(placement.kind === 'held'),
          })
          .execute();
        if (placement.kind === 'live')
          await db.updateTable('sites').set({ live: id }).where('name', '=', site).execute();
        if (placement.kind === 'branch')
          await db
            .insertInto('previews')
            .values({ site, branch: placement.branch, label: placement.label, revision: id })
            .onConflict((conflict) => conflict.columns(['site', 'branch']).doUpdateSet({ revision: id }))
            .execute();
        await recordChange(db, site);
        return (await dropUnused(db, site, keep, id)) ? 'dropped-others' : 'added';
      }),

    activate: (site, id, precondition) =>
      store.write(async (db) => {
        await checkPrecondition(db, site, { ...precondition, mustExist: true });
        const row = await db
          .updateTable('revisions')
          .set({ in_history: 1, is_held: 0 })
          .where('site', '=', site)
          .where('id', '=', id)
          .returningAll()
          .executeTakeFirst();
        if (!row) throw missingRevision(site, id);
        await db.updateTable('sites').set({ live: id }).where('name', '=', site).execute();
        await recordChange(db, site);
        return toRevision(row);
      }),

    removePreviews: (site, branches) =>
      store.write(async (db) => {
        await db.deleteFrom('previews').where('site', '=', site).where('branch', 'in', branches).execute();
        await dropUnused(db, site, Number.MAX_SAFE_INTEGER);
        await recordChange(db, site);
      }),

    get: (site, id) => first(ofSite(site).where('id', '=', id)),
    lastFromGit: (site) => first(history(site).where('git_commit', 'is not', null).where('is_held', '=', 0)),
    async before(site, id) {
      const own = await ofSite(site).where('id', '=', id).executeTakeFirst();
      return own && first(history(site).where('sequence', '<', own.sequence));
    },
    list: (site, request) =>
      newestFirst(
        request,
        (before, count) => history(site).where('sequence', '<', before).limit(count).execute(),
        toRevision,
      ),
  };
}

async function checkPrecondition(
  db: Sql,
  site: string,
  { ifLive, tokenHash, mustExist, deliveryLease }: Precondition,
): Promise<{ live: string | null } | undefined> {
  if (
    tokenHash &&
    !(await db
      .selectFrom('tokens')
      .select('id')
      .where('site', '=', site)
      .where('hash', '=', tokenHash)
      .executeTakeFirst())
  )
    throw revokedToken();
  const found = await findSite(db, site);
  if (mustExist && !found) throw missingSite(site);
  if (
    deliveryLease &&
    !(await db
      .selectFrom('deliveries')
      .select('id')
      .where('site', '=', site)
      .where('lease', '=', deliveryLease)
      .executeTakeFirst())
  )
    throw new Problem('busy', 'another replica has taken over the delivery');
  checkIfLive(ifLive, found?.live);
  return found;
}

/** Drops the revisions that nothing shows, apart from the newest `keep` of the history and the one just added. */
async function dropUnused(db: Sql, site: string, keep: number, added = ''): Promise<boolean> {
  const kept = db
    .selectFrom('revisions')
    .select('id')
    .where('site', '=', site)
    .where('in_history', '=', 1)
    .orderBy('sequence', 'desc')
    .limit(keep);
  const { numDeletedRows } = await db
    .deleteFrom('revisions')
    .where('site', '=', site)
    .where('id', '!=', added)
    .where('id', 'not in', kept)
    .where(
      'id',
      'not in',
      db.selectFrom('sites').select('live').where('name', '=', site).where('live', 'is not', null),
    )
    .where('id', 'not in', db.selectFrom('previews').select('revision').where('site', '=', site))
    .executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}
