import type { Limits } from '../common/limits.js';
import type { Log } from '../common/log.js';
import { Problem } from '../common/problem.js';
import type { ListPage, ListRequest } from '../storage/backend.js';
import { Mirror, type Tip } from '../storage/git/mirror.js';
import type { Delivery, DeliveryOutcome, Revision } from '../storage/records.js';
import { newId } from '../storage/records.js';
import type { Storage } from '../storage/storage.js';
import type { Publisher } from './publisher.js';
import type { SiteRegistry } from './site-registry.js';

export interface DeliveryQueueOptions {
  storage: Storage;
  registry: SiteRegistry;
  publisher: Publisher;
  limits: Limits;
  log: Log;
}

/** A request to fetch a site's repository. It has no URL: only the site's settings say where to fetch from. */
export interface FetchRequest extends Pick<Delivery, 'source' | 'forgeId' | 'branches'> {
  /** Why no fetch is needed, if the webhook already shows that. */
  ignored?: string;
}

const MAX_FETCHES = 4;
const RETRY_MS = [1, 4, 16, 60, 240, 960, 3600].map((seconds) => seconds * 1000);
const STORE_RETRY_MS = 2000;
const STOPPED = new Problem('busy', 'the fetch was stopped');

/**
 * Fetches and publishes after a webhook or a sync. The queue is a database table, so it survives a crash. A
 * site runs one fetch at a time, which settles every delivery that was waiting when it began.
 */
export class DeliveryQueue {
  readonly #options: DeliveryQueueOptions;
  readonly #running = new Map<string, { stop: AbortController; done: Promise<void> }>();
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: DeliveryQueueOptions) {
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

  /** For a site that has been deleted: ends its fetch, and removes its mirror. */
  async forget(site: string): Promise<void> {
    const running = this.#running.get(site);
    running?.stop.abort(STOPPED);
    await running?.done;
    await this.#mirror(site).remove();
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
    const claimed = await storage.backend.deliveries.claim(site);
    if (claimed.length === 0) return;
    const outcomes = await this.#deliver(site, claimed, stop).catch((error: unknown) =>
      stop.aborted ? [] : claimed.map((delivery) => failure(delivery, Problem.from(error))),
    );
    await storage.backend.deliveries.settle(outcomes);
    for (const outcome of outcomes)
      log[outcome.status === 'failed' ? 'warn' : 'info']({ site, ...outcome }, 'delivery');
  }

  async #deliver(site: string, deliveries: Delivery[], stop: AbortSignal): Promise<DeliveryOutcome[]> {
    const { registry, publisher, limits } = this.#options;
    const { git } = registry.get(site);
    if (!git) throw new Problem('invalid', 'the site has no git settings');
    const mirror = this.#mirror(site);
    const tip = await mirror.fetch(git, limits, stop);

    const wanted = deliveries.filter((delivery) => matchesBranch(delivery, tip));
    const commit = { site, folder: mirror.folder, commit: tip.commit, directory: git.directory };
    const again = wanted.some(({ source }) => source === 'sync');
    const revision = wanted.length > 0 ? await publisher.publishCommit(commit, { again, git }) : undefined;
    const isLive = registry.get(site).live?.id === revision?.id;
    return deliveries.map((delivery) =>
      revision && matchesBranch(delivery, tip)
        ? success(delivery, revision, isLive)
        : {
            id: delivery.id,
            status: 'ignored',
            reason: `the site follows ${tip.branch}`,
            revision: null,
            dueAt: null,
          },
    );
  }

  #mirror(site: string): Mirror {
    return new Mirror(this.#options.storage.options.dataDir, site);
  }
}

const matchesBranch = ({ branches }: Delivery, { branch }: Tip): boolean =>
  branches.length === 0 || !branch || branches.includes(branch);

function success({ id }: Delivery, revision: Revision, isLive: boolean): DeliveryOutcome {
  const reason = isLive ? null : `${revision.commit} was published before, and has since been replaced`;
  return { id, status: isLive ? 'published' : 'ignored', reason, revision: revision.id, dueAt: null };
}

function failure({ id, attempts }: Delivery, problem: Problem): DeliveryOutcome {
  const delay = problem.isUserError ? undefined : RETRY_MS[attempts - 1];
  return {
    id,
    status: 'failed',
    reason: problem.detail,
    revision: null,
    dueAt: delay ? Date.now() + delay : null,
  };
}
