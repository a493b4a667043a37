import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../common/log.js';
import { Problem } from '../common/problem.js';
import type { Cluster } from '../storage/backend.js';
import type { DeliveryQueue } from './git/delivery-queue.js';
import type { GarbageCollector } from './publishing/garbage-collector.js';
import { type SiteRegistry, STALE } from './sites/site-registry.js';

export interface ReplicaOptions {
  cluster: Cluster;
  registry: SiteRegistry;
  garbageCollector: GarbageCollector;
  deliveries: DeliveryQueue;
  log: Log;
}

const REPORT_MS = 1000;
const RETRY_MS = 250;
/** A network that drops packets fails no query for a long time, so a database that is silent this long counts as down. */
const SILENCE_MS = 5000;

/** Keeps this process in step with the others that share its store. */
export class Replica {
  readonly #options: ReplicaOptions;
  #isClosed = false;
  #isDatabaseUp = true;

  constructor(options: ReplicaOptions) {
    this.#options = options;
    void this.#follow();
  }

  /** Without its database, a replica still serves what it has, so it is ready until that has become too old. */
  checkReady(): { database: 'up' | 'down' } {
    const { registry } = this.#options;
    if (registry.isStale) throw STALE;
    return { database: this.#isDatabaseUp && registry.ageMs < SILENCE_MS ? 'up' : 'down' };
  }

  close(): void {
    this.#isClosed = true;
  }

  async #follow(): Promise<void> {
    const { cluster, registry, garbageCollector, deliveries, log } = this.#options;
    for (let reportAt = 0; !this.#isClosed; ) {
      try {
        if (performance.now() >= reportAt) {
          await cluster.report(registry.version, garbageCollector.pinned());
          reportAt = performance.now() + REPORT_MS;
          // A replica that has died may have left deliveries.
          deliveries.wake();
        }
        const { hasReconnected } = await cluster.waitForChange();
        await registry.catchUp({ mustReload: hasReconnected });
        if (!this.#isDatabaseUp) log.info('the database is in reach again');
        this.#isDatabaseUp = true;
      } catch (error) {
        if (this.#isDatabaseUp && !this.#isClosed)
          log.error({ cause: Problem.from(error).detail }, 'the database is out of reach');
        this.#isDatabaseUp = false;
        await sleep(RETRY_MS, undefined, { ref: false });
      }
    }
  }
}
