import { Worker } from 'node:worker_threads';
import type { Limits } from '../../../storage/limits.js';

/** Shared with the watchdog's thread: a counter of tasks, the length of a path, then the path. */
export const TASK = 0;
export const PATH_LENGTH = 1;
export const HEADER_BYTES = 8;
export const IDLE = 0;

/**
 * Holds each task to the deadline and the memory cap. It watches from a second thread, so it works
 * however stuck this one is, and it also ends a worker that its service has left behind.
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

  /** Starts the clock afresh. An overrun is blamed on `path`. */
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

  rest(): void {
    Atomics.store(this.#header, TASK, IDLE);
  }
}
