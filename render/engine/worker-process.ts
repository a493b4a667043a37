import { type ChildProcess, fork } from 'node:child_process';
import { exceeded, MiB } from '../../storage/limits.js';
import { yieldToServing } from '../../storage/priority.js';
import { Problem } from '../../storage/problem.js';
import type { Overrun, Reply, Request, WorkerOptions } from './jobs.js';

const KEPT_OUTPUT = 8192;
/**
 * An export keeps every core busy, so V8's helper threads only take time from the workers: those that collect
 * garbage, and those that compile, which spend more on the usual inlining than it gains.
 */
const TUNING = ['--single-threaded-gc', '--max-inlined-bytecode-size-cumulative=200'];

/**
 * One worker, which does one job at a time. It is a process rather than a thread: a thread that
 * runs out of memory can abort the whole service, and its cap would not cover buffers.
 */
export class WorkerProcess {
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  readonly #options: WorkerOptions;
  #finish: ((reply: Reply) => void) | undefined;
  #stdout = '';
  #stderr = '';
  #alive = true;
  #jobs = 0;

  constructor(options: WorkerOptions) {
    this.#options = options;
    const heap = Math.ceil(options.limits.renderBytes / MiB);
    this.#child = fork(new URL('./worker/main.js', import.meta.url), [JSON.stringify(options)], {
      // Nothing of the host's environment, its time zone and locale included, can reach an output.
      env: { TZ: 'UTC', LANG: 'en_US.UTF-8' },
      execArgv: [`--max-old-space-size=${heap}`, '--disallow-code-generation-from-strings', ...TUNING],
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    if (this.#child.pid) yieldToServing(this.#child.pid);
    this.#child.stdout?.on('data', (chunk) => {
      this.#stdout = (this.#stdout + chunk).slice(-KEPT_OUTPUT);
    });
    this.#child.stderr?.on('data', (chunk) => {
      if (this.#stderr.length < KEPT_OUTPUT) this.#stderr += chunk;
    });
    this.#child.on('message', (reply: Reply) => this.#finish?.(reply));
    this.#child.on('error', () => this.kill());
    this.#child.on('disconnect', () => {
      this.#alive = false;
    });
    this.ended = new Promise((resolve) => {
      this.#child.on('close', (code, signal) => {
        this.#alive = false;
        this.#finish?.({ problem: this.#causeOfDeath(signal ?? `exit code ${code}`).toData() });
        resolve();
      });
    });
  }

  get alive(): boolean {
    return this.#alive;
  }

  /** Whether it ran out of memory, some of which earlier jobs may have left behind. */
  get mayHaveDiedOfAge(): boolean {
    return !this.#alive && this.#jobs > 1 && this.#overrun()?.limit === 'renderBytes';
  }

  run(request: Request): Promise<Reply> {
    this.#jobs++;
    return new Promise((resolve) => {
      this.#finish = resolve;
      this.#child.send(request);
    });
  }

  kill(): void {
    this.#alive = false;
    this.#child.kill('SIGKILL');
  }

  #overrun(): Overrun | undefined {
    const lastWords = this.#stdout.trimEnd().split('\n').at(-1) ?? '';
    if (lastWords.startsWith('{"limit"')) return JSON.parse(lastWords) as Overrun;
    return /out of memory|invalid (size|array length)/i.test(this.#stderr)
      ? { limit: 'renderBytes', path: '' }
      : undefined;
  }

  #causeOfDeath(ending: string): Problem {
    const overrun = this.#overrun();
    if (overrun) return exceeded(this.#options.limits, overrun.limit, { path: overrun.path || undefined });
    const stderr = this.#stderr.trim();
    return new Problem('internal', `the render worker died (${ending})${stderr && `: ${stderr}`}`);
  }
}
