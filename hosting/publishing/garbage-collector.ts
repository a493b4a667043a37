import { setTimeout as sleep } from 'node:timers/promises';
import type { BlobSweeper, Cluster } from '../../storage/backend.js';

const POLL_MS = 20;
/** How long a sweep waits before it asks again whether the other replicas are ready for it. */
const REPLICA_POLL_MS = 200;
/** How long a sweep waits for a gap between uploads, before it blocks new uploads to make one. */
const MAX_WAIT_MS = 5 * 60_000;

export interface GarbageCollectorOptions {
  sweeper: BlobSweeper;
  cluster?: Cluster;
  /** The delay between an event that may leave blobs unused and the collection. */
  collectMs: number;
  onError(error: unknown): void;
}

/**
 * Collects unused blobs. An upload's blobs are in no revision until it ends, so each short step of a sweep
 * runs while no upload does, and first marks whatever has been published since the last step.
 */
export class GarbageCollector {
  readonly #options: GarbageCollectorOptions;
  readonly #pins = new Set<{ tree: string }>();
  #writers = 0;
  #sweeping: Promise<unknown> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #collections: Promise<void> = Promise.resolve();
  #isQueued = false;
  #closed = false;

  /** A crash may have left unused blobs, so every start schedules a collection. */
  constructor(options: GarbageCollectorOptions) {
    this.#options = options;
    this.collectLater();
  }

  /** Runs an import and its commit while no sweep runs. With replicas, `write` must pass the lease to its commit. */
  async whileWriting<T>(write: (lease?: string) => Promise<T>): Promise<T> {
    const { cluster } = this.#options;
    const lease = await cluster?.beginWriting();
    while (this.#sweeping) await this.#sweeping;
    this.#writers++;
    try {
      return await write(lease);
    } finally {
      this.#writers--;
      if (lease) cluster?.endWriting(lease).catch(() => {});
    }
  }

  /**
   * Keeps a tree's blobs from collection, even if its revision is dropped. Returns the function that unpins
   * it.
   */
  pin(tree: string): () => void {
    const pin = { tree };
    this.#pins.add(pin);
    return () => void this.#pins.delete(pin);
  }

  pinned(): string[] {
    return [...new Set(Array.from(this.#pins, ({ tree }) => tree))];
  }

  /** Pins a tree while `read` runs. */
  withPin<T>(tree: string, read: () => Promise<T>): Promise<T> {
    const unpin = this.pin(tree);
    return read().finally(unpin);
  }

  collectLater(): void {
    if (!this.#closed) this.#timer ??= setTimeout(() => this.collectNow(), this.#options.collectMs).unref();
  }

  collectNow(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.#collections = this.#collections
      .then(() => this.#collect())
      .catch((error: unknown) => {
        this.#options.onError(error);
        this.collectLater();
      });
  }

  close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    return this.#collections;
  }

  async #collect(): Promise<void> {
    const { sweeper, cluster } = this.#options;
    const pinned = (): string[] => {
      // A pinned tree may be unused once it is unpinned, so another collection must follow.
      if (this.#pins.size > 0) this.collectLater();
      return this.pinned();
    };
    this.#isQueued = false;
    try {
      if (!(await sweeper.begin(pinned()))) return this.collectLater();
      for (let waited = 0; !this.#closed; ) {
        const isUrgent = waited >= MAX_WAIT_MS;
        // With replicas, a sweep waits for every writer's lease, so this process need not block its own writers.
        const state = await (cluster
          ? sweeper.sweep(pinned(), isUrgent)
          : this.#withoutWriters(() => sweeper.sweep(pinned(), isUrgent)));
        if (state === 'done') break;
        if (state === 'wait') waited += await sleep(REPLICA_POLL_MS, REPLICA_POLL_MS);
      }
    } finally {
      if (!this.#closed && (await sweeper.end())) this.collectLater();
    }
  }

  async #withoutWriters<T>(sweep: () => Promise<T>): Promise<T> {
    for (let waited = 0; this.#writers > 0 && waited < MAX_WAIT_MS; waited += POLL_MS) await sleep(POLL_MS);
    const step = (async () => {
      while (this.#writers > 0) await sleep(POLL_MS);
      return sweep();
    })();
    this.#sweeping = step.catch(() => {});
    try {
      return await step;
    } finally {
      this.#sweeping = undefined;
      // Lets blocked uploads start before the next step.
      await sleep(0);
    }
  }
}
