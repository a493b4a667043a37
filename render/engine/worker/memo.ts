const ENTRY_BYTES = 512;

/** A cache that is emptied when it is full. An LRU would cost more, and miss as often in a pass over a large site. */
export class Memo<Value> extends Map<string, Value> {
  readonly #maxBytes: number;
  #bytes = 0;

  constructor(maxBytes: number) {
    super();
    this.#maxBytes = maxBytes;
  }

  remember(key: string, value: Value): Value {
    this.charge(ENTRY_BYTES);
    this.set(key, value);
    return value;
  }

  /** Counts the size of a value that was not known when it was added. */
  charge(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes <= this.#maxBytes) return;
    this.#bytes = 0;
    this.clear();
  }
}
