import type { Selectable } from 'kysely';
import type { DeliveryStore } from '../backend.js';
import type { Delivery } from '../records.js';
import { isSameSource, updateGitState } from './git-state.js';
import { newestFirst, requireSite } from './site-rows.js';
import type { Sql, SqlStore, Tables } from './store.js';

const KEPT_PER_SITE = 1000;
/** A delivery that is still `running` after this many attempts cannot be settled, or ends each process that runs it. */
const MAX_UNSETTLED_ATTEMPTS = 12;
const GIVEN_UP = 'the fetch was begun many times, and its outcome was never recorded; the log may say why';

const toDelivery = (row: Selectable<Tables['deliveries']>): Delivery => ({
  id: row.id,
  site: row.site,
  source: row.source,
  forgeId: row.forge_id,
  branches: JSON.parse(row.branches),
  replaces: row.replaces,
  status: row.status,
  reason: row.reason,
  revision: row.revision,
  attempts: row.attempts,
  dueAt: row.due_at,
  createdAt: row.created_at,
});

/** A reason may quote a site's sources or a forge's event, and PostgreSQL refuses text that holds a NUL. */
const storable = (reason: string | null): string | null => reason?.replaceAll('\0', '\ufffd') ?? null;

export function sqlDeliveries(store: SqlStore): DeliveryStore {
  const ofSite = (db: Sql, site: string) => db.selectFrom('deliveries').where('site', '=', site);

  return {
    add: ({ forgeId, dueAt, createdAt, branches, ...delivery }, forge) =>
      store.write(async (db) => {
        const { site, status } = delivery;
        const reason = storable(delivery.reason);
        await requireSite(db, site);
        if (forge)
          await updateGitState(db, site, (state) => ({
            ...state,
            // Not every event gives the forge's address.
            forge: !forge.root && state.forge?.name === forge.name ? state.forge : forge,
          }));
        const earlier =
          forgeId === null
            ? undefined
            : await ofSite(db, site).selectAll().where('forge_id', '=', forgeId).executeTakeFirst();
        if (earlier && earlier.status !== 'failed' && earlier.status !== 'ignored')
          return toDelivery(earlier);
        const change = earlier
          ? db
              .updateTable('deliveries')
              .set({ status, reason, due_at: dueAt, attempts: 0, revision: null })
              .where('id', '=', earlier.id)
              .returningAll()
          : db
              .insertInto('deliveries')
              .values({
                ...delivery,
                reason,
                branches: JSON.stringify(branches),
                forge_id: forgeId,
                due_at: dueAt,
                created_at: createdAt,
              })
              .returningAll();
        const row = await change.executeTakeFirstOrThrow();
        const kept = ofSite(db, site).select('id').orderBy('sequence', 'desc').limit(KEPT_PER_SITE);
        await db
          .deleteFrom('deliveries')
          .where('site', '=', site)
          .where('due_at', 'is', null)
          .where('id', 'not in', kept)
          .execute();
        return toDelivery(row);
      }),

    list: (site, request) =>
      newestFirst(
        request,
        (before, count) =>
          ofSite(store.db, site)
            .selectAll()
            .where('sequence', '<', before)
            .orderBy('sequence', 'desc')
            .limit(count)
            .execute(),
        toDelivery,
      ),

    async due() {
      const rows = await store.db
        .selectFrom('deliveries')
        .select(({ fn }) => ['site', fn.min('due_at').as('dueAt'), fn.max('leased_until').as('leasedUntil')])
        .where('due_at', 'is not', null)
        .groupBy('site')
        .execute();
      return rows
        .map(({ site, dueAt, leasedUntil }) => ({ site, dueAt: Math.max(dueAt ?? 0, leasedUntil ?? 0) }))
        .sort((a, b) => a.dueAt - b.dueAt);
    },

    claim: (site, lease, until) =>
      store.write(async (db) => {
        if (await ofSite(db, site).select('id').where('leased_until', '>', Date.now()).executeTakeFirst())
          return [];
        await giveUpUnsettled(db, site);
        const rows = await db
          .updateTable('deliveries')
          .set((row) => ({
            status: 'running',
            attempts: row('attempts', '+', 1),
            lease,
            leased_until: until,
          }))
          .where('site', '=', site)
          .where('due_at', 'is not', null)
          .returningAll()
          .execute();
        return rows.sort((a, b) => a.sequence - b.sequence).map(toDelivery);
      }),

    renew: (site, lease, until) =>
      store.write(
        async (db) =>
          void (await db
            .updateTable('deliveries')
            .set({ leased_until: until })
            .where('site', '=', site)
            .where('lease', '=', lease)
            .execute()),
      ),

    settle: (site, lease, outcomes, report) =>
      store.write(async (db) => {
        const held = db.updateTable('deliveries').where('site', '=', site).where('lease', '=', lease);
        for (const { id, status, reason, revision, dueAt } of outcomes)
          await held
            .set({ status, reason: storable(reason), revision, due_at: dueAt })
            .where('id', '=', id)
            .execute();
        const { numUpdatedRows } = await held
          .set({ lease: null, leased_until: null })
          .executeTakeFirstOrThrow();
        if (!report || numUpdatedRows === 0n) return;
        const { source, ...learned } = report;
        await updateGitState(db, site, (state, current) =>
          isSameSource(current, source) ? { ...state, ...learned } : state,
        );
      }),
  };
}

async function giveUpUnsettled(db: Sql, site: string): Promise<void> {
  const { numUpdatedRows } = await db
    .updateTable('deliveries')
    .set({ status: 'failed', reason: GIVEN_UP, due_at: null, lease: null, leased_until: null })
    .where('site', '=', site)
    .where('status', '=', 'running')
    .where('attempts', '>=', MAX_UNSETTLED_ATTEMPTS)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows > 0) await updateGitState(db, site, (state) => ({ ...state, failure: GIVEN_UP }));
}
