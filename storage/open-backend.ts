/** Assembles the backend from the SQL queries, over either database. */

import type { Backend } from './backend.js';
import type { FetchBlobs } from './blob-cache.js';
import { RowBlobReader, RowBlobWriter } from './blob-rows.js';
import { importSources } from './import/import.js';
import { sqlDeliveries } from './sql/deliveries.js';
import { sqlKnownObjects } from './sql/git-blobs.js';
import { sqlRevisions } from './sql/revisions.js';
import { Secrets } from './sql/secrets.js';
import { sqlSites } from './sql/sites.js';
import type { SqlStore } from './sql/store.js';
import { sqlSweeper } from './sql/sweeper.js';
import { sqlTokens } from './sql/tokens.js';
import { sqliteBlobTable } from './sqlite/blobs.js';
import { openDatabase } from './sqlite/database.js';
import { scratchFile } from './sqlite/files.js';
import { Trees } from './tree/trees.js';

export interface BackendOptions {
  store: SqlStore & { fetchBlobs?: FetchBlobs };
  dataDir: string;
  secretKey?: string;
}

export async function openBackend({
  store,
  dataDir,
  secretKey,
}: BackendOptions): Promise<Omit<Backend, 'cache'>> {
  const sites = sqlSites(store, new Secrets(secretKey));
  if (secretKey) await sites.encryptSecrets();
  const trees = new Trees(new RowBlobReader(store.blobs));

  /** The sizes of the files in some trees, by hash. */
  async function addSizes(
    roots: string[],
    sizes = new Map<string, number>(),
    seen?: Set<string>,
  ): Promise<Map<string, number>> {
    for await (const files of trees.walkFiles(roots, seen))
      for (const { hash, size } of files) sizes.set(hash, size);
    return sizes;
  }
  const listTrees = (site: string): Promise<{ tree: string; in_history: number }[]> =>
    store.db
      .selectFrom('revisions')
      .select(['tree', 'in_history'])
      .where('site', '=', site)
      .orderBy('sequence', 'desc')
      .execute();
  const listBlobSizes = async (site: string): Promise<Map<string, number>> =>
    addSizes((await listTrees(site)).map(({ tree }) => tree));
  const total = (sizes: Map<string, number>): number =>
    [...sizes.values()].reduce((sum, size) => sum + size, 0);

  return {
    sites,
    revisions: sqlRevisions(store),
    tokens: sqlTokens(store),
    deliveries: sqlDeliveries(store),
    sweeper: sqlSweeper(store),
    cluster: store.replicas,
    fetchBlobs: store.fetchBlobs,

    async import(source, options, scratchId) {
      const scratch = scratchId ? openDatabase(scratchFile(dataDir, scratchId), 'scratch') : undefined;
      try {
        const blobs = new RowBlobWriter(scratch ? sqliteBlobTable(scratch) : store.blobs);
        return await importSources(
          source,
          { blobs, listBlobSizes, knownObjects: (site) => sqlKnownObjects(store, site) },
          options,
        );
      } finally {
        scratch?.close();
      }
    },

    flushBlobs: async () => store.flushBlobs?.(),

    async missingBlobs(site, hashes) {
      const held = await listBlobSizes(site);
      return hashes.filter((hash) => !held.has(hash));
    },

    siteBytes: async (site) => total(await listBlobSizes(site)),

    async fitHistory(site, needed, maxBytes) {
      const seen = new Set<string>();
      const sizes = await addSizes(needed, undefined, seen);
      const neededBytes = total(sizes);
      let fitting = 0;
      for (const { tree, in_history } of await listTrees(site)) {
        if (in_history && total(await addSizes([tree], sizes, seen)) > maxBytes)
          return { neededBytes, fitting };
        fitting += in_history;
      }
      return { neededBytes };
    },

    ping: async () => void (await store.db.selectFrom('sites').select('name').limit(1).execute()),
    close: () => store.close(),
  };
}
