import { afterAll, beforeAll, beforeEach, inject } from 'vitest';
import { postgresAt, startPostgres } from '#lazypress/scripts/postgres';
import { isInstalled, need } from './programs.js';
import { useService } from './service.js';

export const BACKENDS = ['SQLite', 'PostgreSQL'];

/** The PostgreSQL that all files share. Where there is none, a test that asks for a database is skipped. */
export function usePostgres() {
  const { query, newDatabase } = postgresAt(inject('postgresPort'));
  return {
    query,
    newDatabase() {
      need('PostgreSQL');
      return newDatabase();
    },
  };
}

/** A PostgreSQL for one file or block, whose tests may crash it. */
export function useOwnPostgres() {
  const postgres = {};
  beforeEach(() => need('PostgreSQL'));
  if (isInstalled('PostgreSQL')) {
    beforeAll(async () => void Object.assign(postgres, await startPostgres({ fsync: 'off' })));
    afterAll(() => postgres.close());
  }
  return postgres;
}

/**
 * Two clients of one store, for the tests of a block. With PostgreSQL they are of two replicas, and with SQLite of the
 * one process that there can be.
 */
export function usePair(kind, postgres, settings = {}) {
  if (kind === 'SQLite') {
    const client = useService(settings);
    return [client, client];
  }
  beforeEach(() => need('PostgreSQL'));
  if (!isInstalled('PostgreSQL')) return [];
  const env = { ...settings };
  beforeAll(async () => {
    env.LAZYPRESS_DATABASE_URL = await postgres.newDatabase();
  });
  return [useService(env), useService(env)];
}
