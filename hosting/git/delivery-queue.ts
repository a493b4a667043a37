import { Problem } from '../../common/problem.js';
import type { ListPage, ListRequest } from '../../storage/backend.js';
import { Mirror } from '../../storage/git/mirror.js';
import { type Delivery, type KnownForge, newId, type Site } from '../../storage/records.js';
import { DeliveryRun, type DeliveryRunOptions, type RunResult } from './delivery-run.js';
import { findMissedPushes } from './missed-pushes.js';
import { plainOutcome, plainReport } from './outcomes.js';

/** A request to fetch a site's repository. It has no URL: only the site's settings say where to fetch from. */
export interface FetchRequest extends Pick<Delivery, 'source' | 'forgeId' | 'branches'> {
  /** The sender, if the request is a webhook. */
  forge?: KnownForge;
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
  /** Called with each outcome that this replica records. */
  onOutcome: ((status: Delivery['status']) => void) | undefined;
  readonly #options: DeliveryRunOptions;
  readonly #running = new Map<string, { stop: AbortController; done: Promise<void> }>();
  readonly #closing = new AbortController();
  readonly #catchingUp: Promise<unknown>;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: DeliveryRunOptions) {
    this.#options = options;
    this.#wakeIn(0);
    // The loops share one iterator, so each site is taken once.
    const sites = options.registry.all().values();
    this.#catchingUp = Promise.all(Array.from({ length: MAX_FETCHES }, () => this.#catchUp(sites)));
  }

  /** Resolves once the delivery is durable. */
  async accept(site: string, { ignored, forge, ...request }: FetchRequest): Promise<Delivery> {
    const { storage, registry } = this.#options;
    const now = Date.now();
    const record: Delivery = {
      ...request,
      id: newId(),
      site,
      replaces: request.source === 'sync' ? (registry.get(site).live?.id ?? null) : null,
      status: ignored ? 'ignored' : 'queued',
      reason: ignored ?? null,
      revision: null,
      attempts: 0,
      dueAt: ignored ? null : now,
      createdAt: now,
    };
    const delivery = await storage.backend.deliveries.add(record, forge);
    void this.#startWhatIsDue();
    return delivery;
  }

  async list(site: string, request: ListRequest): Promise<ListPage<Delivery>> {
    const { storage, registry } = this.#options;
    const page = await storage.backend.deliveries.list(registry.get(site).name, request);
    // A client that has seen a delivery end must find its outcome on the site too.
    await registry.catchUp();
    return page;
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
    this.#closing.abort(STOPPED);
    clearTimeout(this.#timer);
    for (const { stop } of this.#running.values()) stop.abort(STOPPED);
    await Promise.all([this.#catchingUp, ...Array.from(this.#running.values(), ({ done }) => done)]);
  }

  get #closed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Queues a fetch for each of the sites that was pushed to while the service was stopped. */
  async #catchUp(sites: Iterable<Site>): Promise<void> {
    for (const site of sites) {
      try {
        const branches = await findMissedPushes(this.#options, site, this.#closing.signal);
        if (this.#closed) return;
        if (branches) await this.accept(site.name, { source: 'catch-up', forgeId: null, branches });
      } catch (error) {
        this.#options.log.warn({ site: site.name, err: error }, 'missed pushes could not be looked for');
      }
    }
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
    const { storage, registry } = this.#options;
    const { deliveries } = storage.backend;
    const lease = newId();
    const claimed = await deliveries.claim(site, lease, Date.now() + LEASE_MS);
    // A claim may also give a delivery up, which marks its site.
    if (claimed.length === 0) return registry.catchUp();
    const renewal = setInterval(
      () => deliveries.renew(site, lease, Date.now() + LEASE_MS).catch(() => {}),
      LEASE_MS / 4,
    );
    const result = await new DeliveryRun(this.#options, site, claimed, lease, stop)
      .run()
      .finally(() => clearInterval(renewal));
    await this.#settle(site, lease, result);
    await registry.catchUp();
  }

  async #settle(site: string, lease: string, { outcomes, report }: RunResult): Promise<void> {
    const { storage, log } = this.#options;
    const { deliveries } = storage.backend;
    for (const outcome of outcomes)
      log[outcome.status === 'failed' ? 'warn' : 'info']({ site, ...outcome }, 'delivery');
    await deliveries.settle(site, lease, outcomes, report).catch((error: unknown) => {
      if (Problem.from(error).code === 'busy') throw error;
      // A delivery that is not settled would be fetched again, only to be refused in the same way.
      log.error({ site, err: error }, "a delivery's reason could not be recorded");
      return deliveries.settle(site, lease, outcomes.map(plainOutcome), report && plainReport(report));
    });
    for (const { status } of outcomes) this.onOutcome?.(status);
  }
}
