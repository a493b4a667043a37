/**
 * Leases, by which a collecting replica knows what the others are doing. Each replica reports the trees that it is
 * reading, and holds a lease while it imports. A sweep runs only while there is no import, and a commit whose lease has
 * lapsed fails, so no revision can lose a blob.
 */

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { Problem } from '../../common/problem.js';
import type { Replicas, Sql } from '../sql/store.js';
import { readCommitted } from './connection.js';
import { ChangeListener } from './listener.js';
import { limitIdleTime } from './store.js';

const LEASE_MS = 15_000;
const EXPIRY = sql.raw(`now() + interval '${LEASE_MS} milliseconds'`);
const COLLECTOR = 'collector';
const RETRY_MS = 50;

interface Lease {
  id: string;
  kind: 'reader' | 'writer' | 'collector' | 'pause';
  holder: string;
  seen: number | null;
  pinned: string[] | null;
  /** False just after the server has started, when the replicas may not all have reported again. */
  isSettled: boolean;
}

export function postgresReplicas(
  db: Sql,
  url: string,
): Omit<Replicas, 'eraseCopies'> & { close(): Promise<void> } {
  const holder = randomUUID();
  const held = new Set<string>();
  const listener = new ChangeListener(url);
  const release = async (id: string): Promise<void> => {
    // A lease that cannot be deleted now expires.
    if (held.delete(id))
      await sql`DELETE FROM leases WHERE id = ${id} AND holder = ${holder}`.execute(db).catch(() => {});
  };

  return {
    waitForChange: () => listener.waitForChange(),

    async report(seen, pinned) {
      held.add(holder);
      await sql`INSERT INTO leases VALUES (${holder}, 'reader', ${holder}, ${EXPIRY}, ${seen}, ${pinned})
        ON CONFLICT (id) DO UPDATE SET expires_at = excluded.expires_at, seen = excluded.seen, pinned = excluded.pinned`.execute(
        db,
      );
      if (held.size > 1)
        await sql`UPDATE leases SET expires_at = ${EXPIRY} WHERE holder = ${holder} AND id = ANY(${[...held]})`.execute(
          db,
        );
    },

    async waitForOthers(version) {
      const behind = sql`SELECT FROM leases WHERE holder <> ${holder} AND seen < ${version} AND expires_at > now()`;
      const deadline = performance.now() + LEASE_MS;
      while ((await behind.execute(db)).rows.length > 0 && performance.now() < deadline)
        await sleep(RETRY_MS);
    },

    async beginWriting() {
      const id = randomUUID();
      const insert = sql`INSERT INTO leases SELECT ${id}, 'writer', ${holder}, ${EXPIRY}
        WHERE NOT EXISTS (SELECT FROM leases WHERE kind = 'pause' AND expires_at > now()) RETURNING id`;
      while ((await insert.execute(db)).rows.length === 0) await sleep(RETRY_MS);
      held.add(id);
      return id;
    },

    endWriting: release,

    async checkWriter(transaction, lease) {
      // This locks the table against a sweep until the commit.
      const { rows } =
        await sql`UPDATE leases SET expires_at = ${EXPIRY} WHERE id = ${lease} RETURNING id`.execute(
          transaction,
        );
      if (rows.length === 0) throw new Problem('busy', 'the database was out of reach during the import');
    },

    async beginCollecting() {
      const { rows } = await sql`INSERT INTO leases VALUES (${COLLECTOR}, 'collector', ${holder}, ${EXPIRY})
        ON CONFLICT (id) DO UPDATE SET kind = 'collector', holder = excluded.holder, expires_at = excluded.expires_at
        WHERE leases.expires_at < now() OR leases.holder = excluded.holder RETURNING id`.execute(db);
      if (rows.length > 0) held.add(COLLECTOR);
      return rows.length > 0;
    },

    whileQuiet: (version, isUrgent, sweep) =>
      readCommitted(db, async (transaction) => {
        await sql`SELECT ${limitIdleTime}; LOCK TABLE leases IN EXCLUSIVE MODE; DELETE FROM leases WHERE expires_at < now()`.execute(
          transaction,
        );
        const { rows } =
          await sql<Lease>`SELECT *, pg_postmaster_start_time() < now() - interval '3 seconds' AS "isSettled" FROM leases`.execute(
            transaction,
          );
        if (!rows.some((lease) => lease.id === COLLECTOR && lease.holder === holder))
          throw new Problem('busy', 'the lease on collecting has lapsed');
        const hasWriter = rows.some(({ kind }) => kind === 'writer');
        const isQuiet =
          !hasWriter && rows.every(({ seen, isSettled }) => isSettled && (seen ?? version) >= version);
        await sql`UPDATE leases SET kind = ${isUrgent && hasWriter ? 'pause' : 'collector'} WHERE id = ${COLLECTOR}`.execute(
          transaction,
        );
        if (isQuiet)
          await sweep(
            transaction,
            rows.flatMap(({ pinned }) => pinned ?? []),
          );
        return isQuiet;
      }),

    endCollecting: () => release(COLLECTOR),

    async close() {
      listener.close();
      await Promise.all([...held].map(release));
    },
  };
}
