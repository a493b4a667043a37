import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { bundleFile } from '../../../common/assets.js';
import type { Limits } from '../../../common/limits.js';
import { WatchdogMemory } from './watchdog-memory.js';

/** A piece of work that has the whole limit on time to itself, such as one run of a rule. */
export interface Span {
  /** Its processor time, without that of the spans within it. */
  ownMs: number;
  /** The worker's processor time when it began. */
  startedAt: number;
  hasEnded: boolean;
}

/** The wall clock only catches a worker that is stuck waiting, so it allows this many times the limit. */
const WALL_FACTOR = 60;
const PRECISION_MS = 20;

export const wallMs = (): number => process.uptime() * 1000;

/** Tells the pool something that it needs to know if the worker dies. */
export const print = (message: object): unknown => writeSync(1, `\n${JSON.stringify(message)}\n`);

export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Enforces the time and memory limits from a second thread, which works however stuck the worker is. It also ends a
 * worker whose parent has died. Time is processor time, so that a busy host slows a render and never fails it.
 * Only the innermost span is charged: a page's clock stands still while a rule that it asked for runs.
 */
export class Watchdog {
  /** Whether to print the task of each span that becomes the innermost. */
  isTracing = false;
  readonly #memory = new WatchdogMemory();
  readonly #limits: Limits;
  /** Outermost first. The first is the job's own. */
  #spans: Span[] = [];
  #sampledAt = Number.NEGATIVE_INFINITY;
  /** The processor time at the last sample. */
  #cpu = 0;
  /** All the processor time that has been charged to spans. */
  #chargedMs = 0;
  #exemptions = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.idle();
    new Worker(bundleFile('watchdog'), { workerData: { shared: this.#memory.shared, limits } }).unref();
  }

  /** Starts the job's own span again. If a limit ends the worker, the error names `path`. */
  begin(path = ''): void {
    this.#sample();
    this.#memory.path = path;
    this.#spans = [];
    this.enter();
  }

  /** Starts a span within the current one. If a limit ends the worker in it, `task` gets the blame. */
  enter(task = ''): Span {
    this.#sample();
    const span = { ownMs: 0, startedAt: this.#chargedMs, hasEnded: false };
    this.#memory.open(this.#spans.push(span) - 1, task);
    this.#setDeadlines();
    return span;
  }

  leave(span: Span): void {
    this.#sample();
    span.hasEnded = true;
    // Spans that run side by side may end in any order.
    while (this.#spans.at(-1)?.hasEnded) this.#spans.pop();
    this.#setDeadlines();
  }

  /** Gives a span all its time again. */
  renew(span: Span): void {
    this.#sample();
    span.ownMs = 0;
    span.startedAt = this.#chargedMs;
    this.#setDeadlines();
  }

  /** The processor time of a span together with the spans within it. */
  totalMs(span: Span): number {
    return this.#chargedMs - span.startedAt;
  }

  /** Whether the innermost span's time is up. */
  isOverdue(): boolean {
    this.#sample();
    return (this.#spans.at(-1)?.ownMs ?? 0) > this.#limits.renderMs;
  }

  /** Runs `load` without charging its time to any span. */
  async exempt<Value>(load: () => Promise<Value>): Promise<Value> {
    this.#sample();
    this.#exemptions++;
    this.#setDeadlines();
    try {
      return await load();
    } finally {
      this.#sample();
      this.#exemptions--;
      this.#setDeadlines();
    }
  }

  idle(): void {
    this.#spans = [];
    this.#memory.wallDeadline = Number.POSITIVE_INFINITY;
  }

  /** Charges the innermost span. Reading the processor's time is a system call, so short spans take turns to pay. */
  #sample(): void {
    const now = wallMs();
    if (now - this.#sampledAt < PRECISION_MS) return;
    const cpu = cpuMs();
    const span = this.#spans.at(-1);
    if (span && this.#exemptions === 0) {
      span.ownMs += cpu - this.#cpu;
      this.#chargedMs += cpu - this.#cpu;
    }
    this.#sampledAt = now;
    this.#cpu = cpu;
  }

  #setDeadlines(): void {
    const span = this.#spans.at(-1);
    if (!span) return;
    const { renderMs } = this.#limits;
    const leftMs = this.#exemptions > 0 ? Number.POSITIVE_INFINITY : renderMs - span.ownMs;
    this.#memory.activate(this.#spans.length - 1, this.#cpu + leftMs);
    this.#memory.wallDeadline = this.#sampledAt + renderMs * WALL_FACTOR;
    if (this.isTracing) print({ running: this.#memory.taskAt(this.#memory.depth) });
  }
}
