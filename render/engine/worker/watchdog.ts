import { Worker } from 'node:worker_threads';
import type { Limits } from '../../../common/limits.js';

/**
 * The layout of the memory shared with the watchdog's thread: a task counter, a path's length, then the
 * path.
 */
export const TASK = 0;
export const PATH_LENGTH = 1;
export const HEADER_BYTES = 8;
export const IDLE = 0;

/**
 * Enforces the time and memory limits from a second thread, which works however stuck the worker is. It also
 * ends a worker whose parent has died.
 */
export class Watchdog {
  readonly #header: Int32Array;
  readonly #path: Buffer;
  readonly #limits: Limits;
  #tasks = 0;
  #deadline = 0;

  constructor(limits: Limits) {
    const shared = new SharedArrayBuffer(HEADER_BYTES + 2048);
    this.#limits = limits;
    this.#header = new Int32Array(shared, 0, 2);
    this.#path = Buffer.from(shared, HEADER_BYTES);
    new Worker(new URL('./watchdog-thread.js', import.meta.url), { workerData: { shared, limits } }).unref();
  }

  /** Starts a new deadline. If it is missed, the error names `path`. */
  begin(path = ''): void {
    this.#header[PATH_LENGTH] = this.#path.write(path);
    this.restart();
  }

  restart(): void {
    this.#deadline = performance.now() + this.#limits.renderMs;
    this.#tasks = (this.#tasks % 1e9) + 1;
    Atomics.store(this.#header, TASK, this.#tasks);
  }

  isOverdue(): boolean {
    return performance.now() > this.#deadline;
  }

  idle(): void {
    Atomics.store(this.#header, TASK, IDLE);
  }
}
