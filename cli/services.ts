/** Wires storage, rendering and hosting together, for the server and for the local commands. */

import type { ApiServices } from '../api/app.js';
import type { Log } from '../common/log.js';
import { DeliveryQueue } from '../hosting/git/delivery-queue.js';
import { DeployTokens } from '../hosting/identity/deploy-tokens.js';
import { GarbageCollector } from '../hosting/publishing/garbage-collector.js';
import { OneShotRenderer } from '../hosting/publishing/one-shot-renderer.js';
import { Publisher } from '../hosting/publishing/publisher.js';
import { ThemeFetcher } from '../hosting/publishing/theme-fetcher.js';
import { Replica } from '../hosting/replica.js';
import { SiteLifecycle } from '../hosting/site-lifecycle.js';
import { Addresses } from '../hosting/sites/addresses.js';
import { PurgeCleaner } from '../hosting/sites/purge-cleaner.js';
import { SiteReader } from '../hosting/sites/site-reader.js';
import { SiteRegistry } from '../hosting/sites/site-registry.js';
import { DIALECT_MARKERS } from '../render/dialects/registry.js';
import { Engine } from '../render/engine/engine.js';
import { JobClient } from '../render/engine/job-client.js';
import { Pool } from '../render/engine/pool/pool.js';
import { installedVersion } from '../render/engine/renderer-version.js';
import { PAGE_PATTERN } from '../render/markup/registry.js';
import { readerOptions, Storage, type StorageConfig } from '../storage/storage.js';
import type { Config } from './config.js';

export interface ServicesOptions extends Config, StorageConfig {
  url: string;
  log: Log;
  warmUp: boolean;
}

export interface Services extends ApiServices {
  storage: Storage;
  garbageCollector: GarbageCollector;
  themes: ThemeFetcher;
  /** The clock for sources that belong to no revision. */
  now(): number;
  close(): Promise<void>;
}

export async function openServices(options: ServicesOptions): Promise<Services> {
  const { limits, fixedClock, keptRevisions, collectMs, memoryBytes, log } = options;
  const now = (): number => fixedClock ?? Date.now();
  const importOptions = { limits, pagePattern: PAGE_PATTERN, markers: DIALECT_MARKERS };

  // The first worker loads its code while storage opens, which takes a tenth off a small build.
  const pool = new Pool({
    ...options,
    worker: { storage: readerOptions(options), limits, warmUp: options.warmUp, version: installedVersion() },
    fetchBlobs: (...args) => storage.fetchBlobs(...args),
  });
  const storage: Storage = await Storage.open(options).catch(async (error: unknown) => {
    await pool.close();
    throw error;
  });

  const { backend, cluster } = storage;
  const addresses = new Addresses(options);
  // Nobody else changes an SQLite store, so what is known of it never gets old.
  const maxStaleMs = cluster && options.maxStaleMs;
  const registry = new SiteRegistry({ backend, addresses, fixedClock, maxStaleMs });
  await registry.catchUp().catch(async (error: unknown) => {
    await Promise.all([pool.close(), storage.close()]);
    throw error;
  });
  const onError = (err: unknown): void => log.error({ err }, 'collection failed');
  const garbageCollector = new GarbageCollector({ sweeper: backend.sweeper, cluster, collectMs, onError });

  const jobs = new JobClient(pool, storage);
  const engine = new Engine({ jobs, trees: storage.trees, memoryBytes, log });
  const shared = {
    storage,
    addresses,
    registry,
    garbageCollector,
    jobs,
    engine,
    importOptions,
    themes: new ThemeFetcher({ storage, jobs, importOptions, themeSource: options.themeSource }),
    limits,
    log,
    now,
  };
  const forget = (site: string): Promise<void> =>
    deliveries.forget(site).then(() => backend.cache.forget(site));
  const purgeCleaner = new PurgeCleaner({ ...shared, forget });
  const publisher = new Publisher({ ...shared, keptRevisions, purgeCleaner });
  const deliveries = new DeliveryQueue({ ...shared, publisher, maxPreviews: options.maxPreviews });
  const replica = cluster && new Replica({ ...shared, cluster, deliveries });

  return {
    ...shared,
    publisher,
    deliveries,
    reader: new SiteReader(shared),
    oneShots: new OneShotRenderer(shared),
    tokens: new DeployTokens(backend.tokens, registry),
    sites: new SiteLifecycle({ ...shared, forget }),
    catchUp: async () => replica && registry.catchUp(),
    checkReady: async () => replica?.checkReady() ?? backend.ping().then(() => ({})),
    trustedProxies: options.trustedProxies,
    async close() {
      replica?.close();
      await deliveries.close();
      await purgeCleaner.close();
      await jobs.close();
      await garbageCollector.close();
      await storage.close();
    },
  };
}
