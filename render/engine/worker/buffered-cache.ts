import type { CachedResult, ResultCache, ResultSummary } from '../../../storage/result-cache.js';

/** A worker's view of the result cache. A job's results are buffered, and written in one transaction. */
export class BufferedCache {
  readonly #cache: ResultCache;
  #pending: CachedResult[] = [];
  #error: string | undefined;

  constructor(cache: ResultCache) {
    this.#cache = cache;
  }

  summaries(task: string): Promise<ResultSummary[]> {
    return this.#cache.summaries(task);
  }

  summary(task: string, key: string): Promise<ResultSummary | undefined> {
    return this.#cache.summary(task, key);
  }

  body(id: number): Promise<Buffer | undefined> {
    return this.#cache.body(id);
  }

  endReads(): void {
    this.#cache.endReads();
  }

  /** Buffers a result. `writeNow` is for a result that other workers may need before this job ends. */
  async add(result: CachedResult, writeNow = false): Promise<void> {
    if (this.#pending.push(result) >= 2000 || writeNow) await this.#write();
  }

  /** Writes the buffered results. Resolves to the error message if any write since the last flush failed. */
  async flush(): Promise<string | undefined> {
    await this.#write();
    const error = this.#error;
    this.#error = undefined;
    return error;
  }

  async #write(): Promise<void> {
    const results = this.#pending;
    this.#pending = [];
    // After one failure, the job skips further writes: each would wait for the same lock again.
    if (results.length === 0 || this.#error) return;
    await this.#cache.add(results).catch((error: Error) => {
      this.#error = error.message;
    });
  }
}
