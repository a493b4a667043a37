import { type ChildProcess, fork } from 'node:child_process';
import { bundleFile } from '../../../common/assets.js';
import { MiB } from '../../../common/limits.js';
import { lowerPriority } from '../../../common/priority.js';
import { Problem } from '../../../common/problem.js';
import type { FetchBlobs } from '../../../storage/blob-cache.js';
import type { BlobReply, BlobRequest, JobReply, JobRequest, WorkerConfig } from '../jobs.js';
import { explainExit, type WorkerExit } from './worker-exit.js';

const KEPT_OUTPUT = 8192;

export const workerFlags = (maxBytes: number): string[] => [
  `--max-old-space-size=${Math.ceil(maxBytes / MiB)}`,
  '--disallow-code-generation-from-strings',
  // An export keeps every core busy, so V8's garbage collector threads would only take time from other workers.
  '--single-threaded-gc',
  // A new worker spends much of its time compiling, and inlining costs it more than it gains.
  '--no-turbo-inlining',
  // A young generation of half V8's default size saves memory in each worker.
  '--max-semi-space-size=8',
];

/**
 * One worker, which does one job at a time. It is a process rather than a thread: a thread that
 * runs out of memory can abort the whole service, and its cap would not cover buffers.
 */
export class WorkerProcess {
  /** Resolves once the worker has loaded its code, or has died trying. */
  readonly started: Promise<unknown>;
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  #finish: ((reply: JobReply) => void) | undefined;
  #exit: WorkerExit | undefined;
  #stdout = '';
  #stderr = '';
  #alive = true;
  #jobs = 0;

  constructor(options: WorkerConfig, fetchBlobs: FetchBlobs) {
    const onMessage = async (message: JobReply | BlobRequest): Promise<void> => {
      if (!('blobRequest' in message)) return this.#finish?.(message);
      const answer = await fetchBlobs(...message.args).then(
        (rows) => ({ rows }),
        (error: unknown) => ({ problem: Problem.from(error).toData() }),
      );
      this.#child.send({ blobRequest: message.blobRequest, ...answer } satisfies BlobReply);
    };
    this.#child = fork(bundleFile('worker'), [JSON.stringify(options)], {
      // A fixed environment: the host's variables, time zone and locale must not reach an output.
      env: { TZ: 'UTC', LANG: 'en_US.UTF-8' },
      execArgv: workerFlags(options.limits.renderBytes),
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    if (this.#child.pid) lowerPriority(this.#child.pid);
    this.#child.stdout?.on('data', (chunk) => {
      this.#stdout = (this.#stdout + chunk).slice(-KEPT_OUTPUT);
    });
    this.#child.stderr?.on('data', (chunk) => {
      if (this.#stderr.length < KEPT_OUTPUT) this.#stderr += chunk;
    });
    // A worker's first message says that it has started.
    const greeted = new Promise((resolve) =>
      this.#child.once('message', () => resolve(this.#child.on('message', onMessage))),
    );
    this.#child.on('error', () => this.kill());
    this.#child.on('disconnect', () => {
      this.#alive = false;
    });
    this.ended = new Promise((resolve) => {
      this.#child.on('close', (code, signal) => {
        this.#alive = false;
        const ending = signal ?? `exit code ${code}`;
        this.#exit = explainExit({ stdout: this.#stdout, stderr: this.#stderr, ending }, options.limits);
        this.#finish?.(this.#exit.reply);
        resolve();
      });
    });
    this.started = Promise.race([greeted, this.ended]);
  }

  get alive(): boolean {
    return this.#alive;
  }

  /** True if the worker ran out of memory and earlier jobs may be to blame. */
  get shouldRetryAfterOom(): boolean {
    return this.#jobs > 1 && this.#exit?.isOutOfMemory === true;
  }

  /** True if the worker crashed, and it is not known in which task. */
  get shouldRetryTraced(): boolean {
    return this.#exit?.isUnexplainedCrash === true;
  }

  async run(request: JobRequest): Promise<JobReply> {
    this.#jobs++;
    await this.started;
    if (this.#exit) return this.#exit.reply;
    return new Promise((resolve) => {
      this.#finish = resolve;
      this.#child.send(request);
    });
  }

  kill(): void {
    this.#alive = false;
    this.#child.kill('SIGKILL');
  }
}
