import type { Log } from '../../../common/log.js';
import { releaseMemory } from '../../../common/memory.js';
import { Problem } from '../../../common/problem.js';
import type { FetchBlobs } from '../../../storage/blob-cache.js';
import type { JobInput, JobName, JobReply, JobRequest, JobValue, WorkerConfig } from '../jobs.js';
import { RecentOverruns } from './recent-overruns.js';
import { WorkerProcess } from './worker-process.js';

export interface PoolOptions {
  /** How many workers one site may hold. The pool has one more, so that no site can hold them all. */
  workers: number;
  /** How many jobs one site may have waiting. All sites together may have four times as many. */
  queueLength: number;
  worker: WorkerConfig;
  fetchBlobs: FetchBlobs;
  log: Log;
}

interface WaitingJob {
  request: JobRequest;
  /** False while the job waits for one of its site's busy workers, which is cheaper than starting another. */
  mayStartWorker: boolean;
  /** How many workers its tasks have ended so far. */
  losses: number;
  finish(reply: JobReply): void;
}

interface SiteQueue {
  running: number;
  waiting: WaitingJob[];
}

/** After this long with no job, all workers but one are ended, and that one frees its memory. */
const IDLE_MS = 8000;
/** How long a job waits behind its site's running jobs before another worker is started for it. */
const START_DELAY_MS = 100;
/** A job fails once it has lost this many workers, so that a site of endless pages cannot keep it going for hours. */
const MAX_LOSSES = 32;
const STOPPING = new Problem('busy', 'the service is stopping');

/** Runs jobs on workers. Each site has its own queue, and the site with the fewest running jobs goes next. */
export class Pool {
  /** How often each rule has run. */
  readonly runs = new Map<string, number>();
  hasReadClock = false;
  readonly #options: PoolOptions;
  #idleTimer: NodeJS.Timeout | undefined;
  readonly #queues = new Map<string, SiteQueue>();
  readonly #all = new Set<WorkerProcess>();
  readonly #idle: WorkerProcess[] = [];
  readonly #overruns = new RecentOverruns();
  #starting = 0;
  #waiting = 0;
  #closed = false;

  constructor(options: PoolOptions) {
    this.#options = options;
    this.#start();
    this.#idleTimer = setTimeout(() => this.#shrink(), IDLE_MS).unref();
  }

  get waiting(): number {
    return this.#waiting;
  }

  get workersPerSite(): number {
    return this.#options.workers;
  }

  async run<Name extends JobName>(
    site: string,
    name: Name,
    input: JobInput<Name>,
    { isPublishing = false, startDelayMs = START_DELAY_MS } = {},
  ): Promise<JobValue<Name>> {
    if (this.#closed) throw STOPPING;
    const queue = this.#queues.get(site) ?? { running: 0, waiting: [] };
    const { queueLength, log } = this.#options;
    if (!isPublishing && (queue.waiting.length >= queueLength || this.#waiting >= queueLength * 4)) {
      throw new Problem('busy', 'too many renders are waiting (LAZYPRESS_MAX_QUEUE)');
    }
    const reply = await new Promise<JobReply>((finish) => {
      const job = { request: { name, input }, mayStartWorker: queue.running === 0, losses: 0, finish };
      if (!job.mayStartWorker) setTimeout(() => this.#endStartDelay(job), startDelayMs).unref();
      // Publishing jumps the queue, since the new revision may fix whatever filled it.
      if (isPublishing) queue.waiting.unshift(job);
      else queue.waiting.push(job);
      this.#waiting++;
      this.#queues.set(site, queue);
      this.#dispatch();
    });
    for (const rule of reply.runs ?? []) this.runs.set(rule, (this.runs.get(rule) ?? 0) + 1);
    this.hasReadClock ||= reply.hasReadClock === true;
    this.#idleTimer?.refresh();
    if (reply.cacheError) log.warn({ site, cause: reply.cacheError }, 'results could not be cached');
    if ('problem' in reply) throw Problem.fromData(reply.problem);
    return reply.value as JobValue<Name>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#idleTimer);
    for (const queue of this.#queues.values()) {
      for (const job of queue.waiting.splice(0)) job.finish({ problem: STOPPING.toData() });
    }
    for (const worker of this.#all) worker.kill();
    await Promise.all([...this.#all].map((worker) => worker.ended));
  }

  #shrink(): void {
    const kept = this.#queues.size === 0 && this.#takeWorker();
    if (!kept) return;
    for (const worker of this.#idle.splice(0)) worker.kill();
    releaseMemory();
    void kept.run({ name: 'releaseMemory', input: null }).then(() => {
      this.#idle.push(kept);
      this.#dispatch();
    });
  }

  #endStartDelay(job: WaitingJob): void {
    job.mayStartWorker = true;
    this.#dispatch();
  }

  #dispatch(): void {
    for (let next = this.#nextQueue(); next; next = this.#nextQueue()) {
      const worker = this.#takeWorker();
      if (!worker) break;
      void this.#work(worker, ...next);
    }
    this.#startMore();
  }

  #nextQueue(): [string, SiteQueue] | undefined {
    let best: [string, SiteQueue] | undefined;
    for (const [site, queue] of this.#queues) {
      if (queue.waiting.length > 0 && queue.running < (best?.[1].running ?? this.#options.workers))
        best = [site, queue];
    }
    return best;
  }

  /** Takes the most recently used idle worker, whose caches are warmest. */
  #takeWorker(): WorkerProcess | undefined {
    for (let worker = this.#idle.pop(); worker; worker = this.#idle.pop()) {
      if (worker.alive) return worker;
    }
    return undefined;
  }

  /** Starts a worker for each job that could run now. A job takes whichever worker is free first, new or not. */
  #startMore(): void {
    const { workers } = this.#options;
    let runnable = 0;
    for (const { running, waiting } of this.#queues.values()) {
      if (running === 0 || waiting.some((job) => job.mayStartWorker))
        runnable += Math.min(waiting.length, workers - running);
    }
    while (this.#starting < runnable && this.#all.size <= workers) this.#start();
  }

  #start(): void {
    const worker = this.#spawn();
    this.#starting++;
    void worker.started.then(() => {
      this.#starting--;
      const next = this.#nextQueue();
      // Even a worker that died as it started is given a job, and fails it. Otherwise workers would be started for ever.
      if (next) void this.#work(worker, ...next);
      else this.#idle.push(worker);
    });
  }

  async #work(first: WorkerProcess, site: string, queue: SiteQueue): Promise<void> {
    const job = queue.waiting.shift() as WaitingJob;
    const { request } = job;
    this.#waiting--;
    queue.running++;
    // Moves the site to the end of the map, so that sites with equal load take turns.
    this.#queues.delete(site);
    this.#queues.set(site, queue);

    request.overruns = this.#overruns.list(site, request.overruns);
    let reply = await first.run(request);
    // Earlier jobs may have filled the worker's memory, so an out-of-memory job is retried once on a new worker.
    const worker = first.shouldRetryAfterOom && !this.#closed ? this.#spawn() : first;
    if (worker !== first) reply = await worker.run(request);
    if (reply.overruns) this.#overruns.add(site, reply.overruns);

    if (!this.#closed && prepareRetry(job, worker, reply)) {
      queue.waiting.unshift(job);
      this.#waiting++;
    } else {
      job.finish(reply);
    }

    queue.running--;
    if (queue.running === 0 && queue.waiting.length === 0) this.#queues.delete(site);
    if (worker.alive) this.#idle.push(worker);
    this.#dispatch();
  }

  #spawn(): WorkerProcess {
    const worker = new WorkerProcess(this.#options.worker, this.#options.fetchBlobs);
    this.#all.add(worker);
    void worker.ended.then(() => {
      this.#all.delete(worker);
      this.#dispatch();
    });
    return worker;
  }
}

/** Whether a job that has lost its worker can do better on another. If so, its request is changed for that. */
function prepareRetry(job: WaitingJob, worker: WorkerProcess, { overruns }: JobReply): boolean {
  const { request } = job;
  if (worker.alive || ++job.losses >= MAX_LOSSES) return false;
  if (overruns) {
    // The task that is to blame now fails at once, and the rest of the job can go on without it.
    request.overruns = new Map([...(request.overruns ?? []), ...overruns]);
    return true;
  }
  if (!worker.shouldRetryTraced || request.isTraced) return false;
  request.isTraced = true;
  return true;
}
