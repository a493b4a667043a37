const HITS_PER_LAP = 250;
/** That is 10,000 hits a second. */
const FAST_LAP_MS = 25;
const MEMORY_MS = 100;

/** Tells whether hits come so fast that serving them takes a good part of a core. */
export class Traffic {
  #hits = 0;
  #lapEndedAt = Number.NEGATIVE_INFINITY;
  #heavyUntil = 0;

  get isHeavy(): boolean {
    return performance.now() < this.#heavyUntil;
  }

  countHit(): void {
    if (++this.#hits < HITS_PER_LAP) return;
    const now = performance.now();
    if (now - this.#lapEndedAt < FAST_LAP_MS) this.#heavyUntil = now + MEMORY_MS;
    [this.#hits, this.#lapEndedAt] = [0, now];
  }
}
