import type { CachedResult, ResultCache, Trace } from '../../../storage/store.js';

/** The cache as a worker uses it: what a job adds is written in one transaction, before it replies. */
export class Results {
  readonly #cache: ResultCache;
  #pending: CachedResult[] = [];
  #fault: string | undefined;

  constructor(cache: ResultCache) {
    this.#cache = cache;
  }

  traces(task: string): Promise<Trace[]> {
    return this.#cache.traces(task);
  }

  trace(task: string, key: string): Promise<Trace | undefined> {
    return this.#cache.trace(task, key);
  }

  body(id: number): Promise<Buffer | undefined> {
    return this.#cache.body(id);
  }

  async add(result: CachedResult): Promise<void> {
    if (this.#pending.push(result) >= 2000) await this.#write();
  }

  /** Resolves to the cause, if some results since the last flush could not be stored. */
  async flush(): Promise<string | undefined> {
    await this.#write();
    const fault = this.#fault;
    this.#fault = undefined;
    return fault;
  }

  async #write(): Promise<void> {
    const results = this.#pending;
    this.#pending = [];
    // After one failure the job goes on without the cache, rather than wait for it again and again.
    if (results.length === 0 || this.#fault) return;
    await this.#cache.add(results).catch((error: Error) => {
      this.#fault = error.message;
    });
  }
}
