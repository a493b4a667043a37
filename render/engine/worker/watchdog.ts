import { Worker } from 'node:worker_threads';
import { bundleFile } from '../../../common/assets.js';
import type { Limits } from '../../../common/limits.js';

/** The layout of the memory shared with the watchdog's thread: three numbers, then the path of the current task. */
export const CPU_DEADLINE = 0;
export const WALL_DEADLINE = 1;
export const PATH_LENGTH = 2;
export const HEADER_BYTES = 24;

/** The wall clock only catches a worker that is stuck waiting, so it allows this many times the limit. */
const WALL_FACTOR = 60;
const PRECISION_MS = 20;

export const wallMs = (): number => process.uptime() * 1000;

export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Enforces the time and memory limits from a second thread, which works however stuck the worker is. It also ends a
 * worker whose parent has died. Time is processor time, so that a busy host slows a render and never fails it.
 */
export class Watchdog {
  readonly #header: Float64Array;
  readonly #path: Buffer;
  readonly #limits: Limits;
  #startedAt = Number.NEGATIVE_INFINITY;
  #cpuAtStart = 0;

  constructor(limits: Limits) {
    const shared = new SharedArrayBuffer(HEADER_BYTES + 2048);
    this.#limits = limits;
    this.#header = new Float64Array(shared, 0, 3);
    this.#path = Buffer.from(shared, HEADER_BYTES);
    this.idle();
    new Worker(bundleFile('watchdog'), { workerData: { shared, limits } }).unref();
  }

  /** Starts a new deadline. If it is missed, the error names `path`. */
  begin(path = ''): void {
    this.#header[PATH_LENGTH] = this.#path.write(path);
    this.restart();
  }

  restart(): void {
    // Reading the processor's time is a system call, and an export begins several tasks a millisecond.
    if (wallMs() - this.#startedAt > PRECISION_MS) {
      this.#startedAt = wallMs();
      this.#cpuAtStart = cpuMs();
    }
    this.#header[CPU_DEADLINE] = this.#cpuAtStart + this.#limits.renderMs;
    this.#header[WALL_DEADLINE] = this.#startedAt + this.#limits.renderMs * WALL_FACTOR;
  }

  /** Whether the render's time is up. Interpreters ask very often, so the cheaper wall clock is read first. */
  isOverdue(): boolean {
    return (
      wallMs() > this.#startedAt + this.#limits.renderMs && cpuMs() > (this.#header[CPU_DEADLINE] as number)
    );
  }

  /** Runs `load` without counting its time against the deadline. */
  async exempt<Value>(load: () => Promise<Value>): Promise<Value> {
    const left = (this.#header[CPU_DEADLINE] as number) - cpuMs();
    this.#header[CPU_DEADLINE] = Number.POSITIVE_INFINITY;
    try {
      return await load();
    } finally {
      this.#header[CPU_DEADLINE] = cpuMs() + left;
    }
  }

  idle(): void {
    this.#header.fill(Number.POSITIVE_INFINITY, CPU_DEADLINE, PATH_LENGTH);
  }
}
