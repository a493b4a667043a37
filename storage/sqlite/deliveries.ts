import type { DeliveryStore } from '../backend.js';
import type { Delivery } from '../records.js';
import { requireSite } from './create-site.js';
import type { Connection } from './database.js';
import { newestFirst } from './paging.js';

type Row = Omit<Delivery, 'branches'> & { branches: string };

const COLUMNS = `id, site, source, forge_id AS forgeId, branches, status, reason, revision, attempts,
  due_at AS dueAt, created_at AS createdAt`;
const KEPT_PER_SITE = 1000;

const toDelivery = (row: Row): Delivery => ({ ...row, branches: JSON.parse(row.branches) });

export function sqliteDeliveries(db: Connection): DeliveryStore {
  const add = db.transaction((delivery: Delivery): Delivery => {
    const { site, forgeId } = delivery;
    requireSite(db, site);
    db.prepare(
      `INSERT INTO deliveries (id, site, source, forge_id, branches, status, reason, due_at, created_at)
       VALUES (@id, @site, @source, @forgeId, @branches, @status, @reason, @dueAt, @createdAt)
       ON CONFLICT (site, forge_id) DO UPDATE
       SET status = @status, reason = @reason, due_at = @dueAt, attempts = 0, revision = NULL
       WHERE status IN ('failed', 'ignored')`,
    ).run({ ...delivery, branches: JSON.stringify(delivery.branches) });
    const stored = db
      .prepare<[string, string | null], Row>(
        `SELECT ${COLUMNS} FROM deliveries WHERE site = ? AND forge_id = ?`,
      )
      .get(site, forgeId);
    db.prepare(
      `DELETE FROM deliveries WHERE due_at IS NULL AND sequence IN
       (SELECT sequence FROM deliveries WHERE site = ? ORDER BY sequence DESC LIMIT -1 OFFSET ${KEPT_PER_SITE})`,
    ).run(site);
    return stored ? toDelivery(stored) : delivery;
  });

  return {
    async add(delivery) {
      return add.immediate(delivery);
    },

    async list(site, request) {
      const { items, next } = newestFirst<Row>(db, { table: 'deliveries', columns: COLUMNS }, site, request);
      return { items: items.map(toDelivery), next };
    },

    async due() {
      return db
        .prepare<[], { site: string; dueAt: number }>(
          'SELECT site, min(due_at) AS dueAt FROM deliveries WHERE due_at IS NOT NULL GROUP BY site ORDER BY 2',
        )
        .all();
    },

    async claim(site) {
      return db
        .prepare<[string], Row>(
          `UPDATE deliveries SET status = 'running', attempts = attempts + 1
           WHERE site = ? AND due_at IS NOT NULL RETURNING ${COLUMNS}`,
        )
        .all(site)
        .map(toDelivery);
    },

    async settle(outcomes) {
      const update = db.prepare(
        'UPDATE deliveries SET status = @status, reason = @reason, revision = @revision, due_at = @dueAt WHERE id = @id',
      );
      db.transaction(() => {
        for (const outcome of outcomes) update.run(outcome);
      }).immediate();
    },
  };
}
