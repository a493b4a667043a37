/**
 * A cache that holds only what has been used lately, however far it is from full. It has two generations: a value that
 * is used moves to the young one, and the old one is dropped whenever the young one is full or has had its time.
 */
export class RecentCache<Value> {
  readonly #options: RecentCacheOptions<Value>;
  #young = new Map<string, Value>();
  #old = new Map<string, Value>();
  #youngSize = 0;
  #youngSince = performance.now();

  constructor(options: RecentCacheOptions<Value>) {
    this.#options = options;
  }

  get(key: string): Value | undefined {
    const young = this.#young.get(key);
    if (young !== undefined) return young;
    const old = this.#old.get(key);
    if (old !== undefined) this.set(key, old);
    return old;
  }

  set(key: string, value: Value): void {
    const { generationSize, generationMs, sizeOf } = this.#options;
    const now = performance.now();
    if (this.#youngSize > generationSize || now - this.#youngSince > generationMs) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngSize = 0;
      this.#youngSince = now;
    }
    this.#young.set(key, value);
    this.#youngSize += sizeOf(value);
  }
}

interface RecentCacheOptions<Value> {
  generationSize: number;
  generationMs: number;
  sizeOf(value: Value): number;
}
