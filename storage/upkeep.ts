import { setTimeout as sleep } from 'node:timers/promises';
import type { Collector } from './store.js';

const POLL_MS = 20;
/** How long a sweep waits for a moment with no upload, before it holds new ones back to get one. */
const PATIENCE_MS = 5 * 60_000;

export interface UpkeepOptions {
  collector: Collector;
  /** The wait between learning that blobs may be unused and collecting them. */
  collectMs: number;
  onError(error: unknown): void;
}

/**
 * Collects unused blobs. An upload's blobs are in no revision until it ends, so each short step of a sweep
 * runs while no upload does, and first marks whatever has been published since the last step.
 */
export class Upkeep {
  readonly #options: UpkeepOptions;
  readonly #pins = new Set<{ tree: string }>();
  #writers = 0;
  #sweeping: Promise<unknown> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #collections: Promise<void> = Promise.resolve();
  #isQueued = false;
  #closed = false;

  /** A kill may have left blobs behind, so one collection follows every start. */
  constructor(options: UpkeepOptions) {
    this.#options = options;
    this.collectLater();
  }

  /** Runs an import and the publishing that follows it. */
  async whileWriting<T>(write: () => Promise<T>): Promise<T> {
    while (this.#sweeping) await this.#sweeping;
    this.#writers++;
    try {
      return await write();
    } finally {
      this.#writers--;
    }
  }

  /** Keeps a tree that is being read, even if its revision goes, until the result is called. */
  pin(tree: string): () => void {
    const pin = { tree };
    this.#pins.add(pin);
    return () => void this.#pins.delete(pin);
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
    const { collector } = this.#options;
    const pinned = (): string[] => {
      // What only a pin keeps will be unused soon.
      if (this.#pins.size > 0) this.collectLater();
      return Array.from(this.#pins, ({ tree }) => tree);
    };
    this.#isQueued = false;
    await collector.begin(pinned());
    while (!this.#closed && (await this.#alone(() => collector.sweep(pinned()))));
    if (!this.#closed) await collector.end();
  }

  async #alone(sweep: () => Promise<boolean>): Promise<boolean> {
    for (let waited = 0; this.#writers > 0 && waited < PATIENCE_MS; waited += POLL_MS) await sleep(POLL_MS);
    const step = (async () => {
      while (this.#writers > 0) await sleep(POLL_MS);
      return sweep();
    })();
    this.#sweeping = step.catch(() => {});
    try {
      return await step;
    } finally {
      this.#sweeping = undefined;
      // Uploads that were held back go first.
      await sleep(0);
    }
  }
}
