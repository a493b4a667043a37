import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { Problem } from '../storage/problem.js';

const FREE_FAILURES = 10;
const STEP_MS = 25;
const MAX_PAUSE_MS = 500;
const MAX_WAIT_MS = 10_000;
const MEMORY_MS = 10 * 60_000;

/**
 * Slows guessing. After some failures, an address's attempts go one at a time with a pause, right or wrong,
 * so that sending many at once gains nothing. A token that has worked from there before never waits.
 */
export class Throttle {
  readonly #addresses = new LRUCache<string, { failures: number; freeAt: number }>({
    max: 10_000,
    ttl: MEMORY_MS,
  });
  readonly #proven = new LRUCache<string, true>({ max: 10_000 });

  /** `check` gives undefined for a wrong token. */
  async attempt<T>(
    address: string,
    tokenHash: string,
    check: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const pair = `${address} ${tokenHash}`;
    const record = this.#addresses.get(address) ?? { failures: 0, freeAt: 0 };
    const isProven = this.#proven.has(pair);
    const pause = isProven ? 0 : Math.min(MAX_PAUSE_MS, (record.failures - FREE_FAILURES) * STEP_MS);
    if (pause > 0) {
      const wait = Math.max(0, record.freeAt - performance.now()) + pause;
      if (wait > MAX_WAIT_MS)
        throw new Problem('too-many-attempts', 'too many wrong tokens have come from this address');
      record.freeAt = performance.now() + wait;
      await sleep(wait);
    }

    const result = await check();
    if (result === undefined) {
      const latest = this.#addresses.get(address) ?? record;
      latest.failures++;
      this.#addresses.set(address, latest);
      this.#proven.delete(pair);
    } else {
      this.#proven.set(pair, true);
    }
    return result;
  }
}
