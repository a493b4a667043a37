import { Problem } from '../../common/problem.js';
import type { ListPage, ListRequest } from '../../storage/backend.js';
import { Mirror } from '../../storage/git/mirror.js';
import { type Delivery, newId } from '../../storage/records.js';
import { DeliveryRun, type DeliveryRunOptions } from './delivery-run.js';

/** A request to fetch a site's repository. It has no URL: only the site's settings say where to fetch from. */
export interface FetchRequest extends Pick<Delivery, 'source' | 'forgeId' | 'branches'> {
  /** Why no fetch is needed, if the webhook already shows that. */
  ignored?: string;
}

const MAX_FETCHES = 4;
/** If a replica dies, another takes over its deliveries after this long. */
const LEASE_MS = 10_000;
const STORE_RETRY_MS = 2000;
const STOPPED = new Problem('busy', 'the fetch was stopped');

/**
 * Fetches and publishes after a webhook or a sync. The queue is a database table, so it survives a crash. A
 * site runs one fetch at a time, which settles every delivery that was waiting when it began.
 */
export class DeliveryQueue {
  readonly #options: DeliveryRunOptions;
  readonly #running = new Map<string, { stop: AbortController; done: Promise<void> }>();
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: DeliveryRunOptions) {
    this.#options = options;
    this.#wakeIn(0);
  }

  /** Resolves once the delivery is durable. */
  async accept(site: string, { ignored, ...request }: FetchRequest): Promise<Delivery> {
    const now = Date.now();
    const delivery = await this.#options.storage.backend.deliveries.add({
      ...request,
      id: newId(),
      site,
      status: ignored ? 'ignored' : 'queued',
      reason: ignored ?? null,
      revision: null,
      attempts: 0,
      dueAt: ignored ? null : now,
      createdAt: now,
    });
    void this.#startWhatIsDue();
    return delivery;
  }

  list(site: string, request: ListRequest): Promise<ListPage<Delivery>> {
    const { storage, registry } = this.#options;
    return storage.backend.deliveries.list(registry.get(site).name, request);
  }

  /** Stops the fetch of a site that has been deleted, and removes its mirror. */
  async forget(site: string): Promise<void> {
    const running = this.#running.get(site);
    running?.stop.abort(STOPPED);
    await running?.done;
    await new Mirror(this.#options.storage.options.dataDir, site).remove();
  }

  /** Looks for deliveries that are due, which another replica may have queued. */
  wake(): void {
    this.#wakeIn(0);
  }

  /** Stops running fetches. Their deliveries stay queued for the next start. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    for (const { stop } of this.#running.values()) stop.abort(STOPPED);
    await Promise.all([...this.#running.values()].map(({ done }) => done));
  }

  #wakeIn(ms: number): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => void this.#startWhatIsDue(), ms);
  }

  async #startWhatIsDue(): Promise<void> {
    const due = await this.#options.storage.backend.deliveries
      .due()
      .catch(() => this.#wakeIn(STORE_RETRY_MS));
    for (const { site, dueAt } of due ?? []) {
      if (this.#closed || this.#running.size >= MAX_FETCHES) return;
      if (this.#running.has(site)) continue;
      if (dueAt > Date.now()) return this.#wakeIn(dueAt - Date.now());

      const stop = new AbortController();
      const done = this.#runDeliveries(site, stop.signal)
        .finally(() => this.#running.delete(site))
        .then(
          () => this.#wakeIn(0),
          (error: unknown) => {
            this.#options.log.error({ site, err: error }, 'deliveries could not be recorded');
            this.#wakeIn(STORE_RETRY_MS);
          },
        );
      this.#running.set(site, { stop, done });
    }
  }

  async #runDeliveries(site: string, stop: AbortSignal): Promise<void> {
    const { storage, log } = this.#options;
    const { deliveries } = storage.backend;
    const lease = newId();
    const claimed = await deliveries.claim(site, lease, Date.now() + LEASE_MS);
    if (claimed.length === 0) return;
    const renewal = setInterval(
      () => deliveries.renew(site, lease, Date.now() + LEASE_MS).catch(() => {}),
      LEASE_MS / 4,
    );
    const outcomes = await new DeliveryRun(this.#options, site, claimed, lease, stop)
      .run()
      .finally(() => clearInterval(renewal));
    await deliveries.settle(site, lease, outcomes);
    for (const outcome of outcomes)
      log[outcome.status === 'failed' ? 'warn' : 'info']({ site, ...outcome }, 'delivery');
  }
}
