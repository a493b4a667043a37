import { Mirror, type Tip } from '../../../storage/git/mirror.js';
import type { Limits } from '../../../storage/limits.js';
import { Problem } from '../../../storage/problem.js';
import type { Storage } from '../../../storage/storage.js';
import { type Delivery, newId, type Outcome, type Revision } from '../../../storage/store.js';
import type { Log } from '../log.js';
import type { Directory } from './directory.js';
import type { Publisher } from './publisher.js';

export interface DeliveryQueueOptions {
  storage: Storage;
  directory: Directory;
  publisher: Publisher;
  limits: Limits;
  log: Log;
}

/** A request to fetch. It says nothing of where from: that is the site's setting alone. */
export interface Notice extends Pick<Delivery, 'source' | 'forgeId' | 'branches'> {
  /** Why there is nothing to fetch, if that is already plain. */
  ignored?: string;
}

const MAX_FETCHES = 4;
const RETRY_MS = [1, 4, 16, 60, 240, 960, 3600].map((seconds) => seconds * 1000);
const STORE_RETRY_MS = 2000;
const STOPPED = new Problem('busy', 'the fetch was stopped');

/**
 * Fetches and publishes what webhooks announce. The queue is the store's, so it outlives a kill. A site
 * has one fetch at a time, which answers every delivery that was waiting when it began.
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
  async accept(site: string, { ignored, ...notice }: Notice): Promise<Delivery> {
    const now = Date.now();
    const delivery = await this.#options.storage.store.deliveries.add({
      ...notice,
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

  /** For a site that has been deleted: ends its fetch, and removes its mirror. */
  async forget(site: string): Promise<void> {
    const running = this.#running.get(site);
    running?.stop.abort(STOPPED);
    await running?.done;
    await this.#mirrorOf(site).remove();
  }

  /** What is cut off stays in the queue for the next start. */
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
    const due = await this.#options.storage.store.deliveries.due().catch(() => this.#wakeIn(STORE_RETRY_MS));
    for (const { site, dueAt } of due ?? []) {
      if (this.#closed || this.#running.size >= MAX_FETCHES) return;
      if (this.#running.has(site)) continue;
      if (dueAt > Date.now()) return this.#wakeIn(dueAt - Date.now());

      const stop = new AbortController();
      const done = this.#serve(site, stop.signal)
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

  async #serve(site: string, stop: AbortSignal): Promise<void> {
    const { storage, log } = this.#options;
    const claimed = await storage.store.deliveries.claim(site);
    if (claimed.length === 0) return;
    const outcomes = await this.#deliver(site, claimed, stop).catch((error: unknown) =>
      stop.aborted ? [] : claimed.map((delivery) => failure(delivery, Problem.from(error))),
    );
    await storage.store.deliveries.settle(outcomes);
    for (const outcome of outcomes)
      log[outcome.status === 'failed' ? 'warn' : 'info']({ site, ...outcome }, 'delivery');
  }

  async #deliver(site: string, deliveries: Delivery[], stop: AbortSignal): Promise<Outcome[]> {
    const { directory, publisher, limits } = this.#options;
    const { git } = directory.get(site);
    if (!git) throw new Problem('invalid', 'the site has no git settings');
    const mirror = this.#mirrorOf(site);
    const tip = await mirror.fetch(git, limits, stop);

    const wanted = deliveries.filter((delivery) => concerns(delivery, tip));
    const commit = { site, folder: mirror.folder, commit: tip.commit, directory: git.directory };
    const again = wanted.some(({ source }) => source === 'sync');
    const revision = wanted.length > 0 ? await publisher.publishCommit(commit, { again }) : undefined;
    const isLive = directory.get(site).live?.id === revision?.id;
    return deliveries.map((delivery) =>
      revision && concerns(delivery, tip)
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

  #mirrorOf(site: string): Mirror {
    return new Mirror(this.#options.storage.options.dataDir, site);
  }
}

const concerns = ({ branches }: Delivery, { branch }: Tip): boolean =>
  branches.length === 0 || !branch || branches.includes(branch);

function success({ id }: Delivery, revision: Revision, isLive: boolean): Outcome {
  const reason = isLive ? null : `${revision.commit} was published before, and has since been replaced`;
  return { id, status: isLive ? 'published' : 'ignored', reason, revision: revision.id, dueAt: null };
}

function failure({ id, attempts }: Delivery, problem: Problem): Outcome {
  const delay = problem.blamesSources ? undefined : RETRY_MS[attempts - 1];
  return {
    id,
    status: 'failed',
    reason: problem.detail,
    revision: null,
    dueAt: delay ? Date.now() + delay : null,
  };
}
