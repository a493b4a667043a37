import { Problem } from '../../storage/problem.js';
import type { JobInput, JobName, JobValue, Reply, Request, WorkerOptions } from './jobs.js';
import type { Log } from './log.js';
import { WorkerProcess } from './worker-process.js';

export interface PoolOptions {
  /** How many workers one site may hold. The pool has one more, so that no site can hold them all. */
  workers: number;
  /** How many jobs one site may have waiting. All sites together may have four times as many. */
  queueLength: number;
  worker: WorkerOptions;
  log: Log;
}

interface Lane {
  running: number;
  waiting: { request: Request; finish(reply: Reply): void }[];
}

const STOPPING = new Problem('busy', 'the service is stopping');

/** Runs jobs on workers. Each site queues in its own lane, and the lane with least running goes next. */
export class Pool {
  /** How often each rule has run. */
  readonly runs = new Map<string, number>();
  readonly #options: PoolOptions;
  readonly #lanes = new Map<string, Lane>();
  readonly #all = new Set<WorkerProcess>();
  readonly #idle: WorkerProcess[] = [];
  #waiting = 0;
  #closed = false;

  constructor(options: PoolOptions) {
    this.#options = options;
    while (this.#all.size < options.workers) this.#idle.push(this.#spawn());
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
    { isPublishing = false, givesWay = false } = {},
  ): Promise<JobValue<Name>> {
    if (this.#closed) throw STOPPING;
    const lane = this.#lanes.get(site) ?? { running: 0, waiting: [] };
    const { queueLength, log } = this.#options;
    if (!isPublishing && (lane.waiting.length >= queueLength || this.#waiting >= queueLength * 4)) {
      throw new Problem('busy', 'too many renders are waiting (LAZYPRESS_MAX_QUEUE)');
    }
    const reply = await new Promise<Reply>((finish) => {
      // Publishing goes first, since it may be the cure for whatever has filled the queue.
      lane.waiting[isPublishing ? 'unshift' : 'push']({ request: { name, input, givesWay }, finish });
      this.#waiting++;
      this.#lanes.set(site, lane);
      this.#dispatch();
    });
    for (const rule of reply.runs ?? []) this.runs.set(rule, (this.runs.get(rule) ?? 0) + 1);
    if (reply.cacheFault) log.warn({ site, cause: reply.cacheFault }, 'results could not be cached');
    if ('problem' in reply) throw Problem.revive(reply.problem);
    return reply.value as JobValue<Name>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const lane of this.#lanes.values()) {
      for (const job of lane.waiting.splice(0)) job.finish({ problem: STOPPING.toData() });
    }
    for (const worker of this.#all) worker.kill();
    await Promise.all([...this.#all].map((worker) => worker.ended));
  }

  #dispatch(): void {
    for (let next = this.#nextLane(); next; next = this.#nextLane()) {
      const worker = this.#takeWorker();
      if (!worker) return;
      void this.#work(worker, ...next);
    }
  }

  #nextLane(): [string, Lane] | undefined {
    let best: [string, Lane] | undefined;
    for (const [site, lane] of this.#lanes) {
      if (lane.waiting.length > 0 && lane.running < (best?.[1].running ?? this.#options.workers))
        best = [site, lane];
    }
    return best;
  }

  /** The worker that was used last has the warmest memory. */
  #takeWorker(): WorkerProcess | undefined {
    for (let worker = this.#idle.pop(); worker; worker = this.#idle.pop()) {
      if (worker.alive) return worker;
    }
    return this.#all.size <= this.#options.workers ? this.#spawn() : undefined;
  }

  async #work(first: WorkerProcess, site: string, lane: Lane): Promise<void> {
    const { request, finish } = lane.waiting.shift() as Lane['waiting'][number];
    this.#waiting--;
    lane.running++;
    // To the back of the line.
    this.#lanes.delete(site);
    this.#lanes.set(site, lane);

    const reply = await first.run(request);
    // Only a worker that has done nothing else can show that a job takes too much memory.
    const worker = first.mayHaveDiedOfAge && !this.#closed ? this.#spawn() : first;
    finish(worker === first ? reply : await worker.run(request));

    lane.running--;
    if (lane.running === 0 && lane.waiting.length === 0) this.#lanes.delete(site);
    if (worker.alive) this.#idle.push(worker);
    this.#dispatch();
  }

  #spawn(): WorkerProcess {
    const worker = new WorkerProcess(this.#options.worker);
    this.#all.add(worker);
    void worker.ended.then(() => {
      this.#all.delete(worker);
      this.#dispatch();
    });
    return worker;
  }
}
