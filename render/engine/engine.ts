import { LRUCache } from 'lru-cache';
import { type Closable, openBlobs } from '../../storage/access.js';
import type { BlobReader } from '../../storage/blobs.js';
import { type Limits, MiB } from '../../storage/limits.js';
import { type Diagnostic, describe, Problem, type ProblemData } from '../../storage/problem.js';
import type { Storage } from '../../storage/storage.js';
import type { Destination } from './dialect.js';
import type { Answer, JobInput, JobName, JobValue } from './jobs.js';
import type { Log } from './log.js';
import { type Held, OutputMemory, unshared } from './output-memory.js';
import { Pool } from './pool.js';
import { rendererVersion } from './version.js';
import type { View } from './view.js';

export interface EngineOptions {
  storage: Storage;
  limits: Limits;
  workers: number;
  queueLength: number;
  memoryBytes: number;
  log: Log;
}

type BatchJob = 'outputs' | 'audits';
type Item<Job extends BatchJob> = JobValue<Job>[number];

const ONE_SHOT_LANE = '';
const MAX_HELD_FILE = 8 * MiB;
const BATCH = 64;
/** A deadline can be missed because the machine was busy, so an overrun is not remembered for ever. */
const OVERRUN_MEMORY_MS = 5 * 60_000;

/** The serving thread's side of rendering. It renders nothing itself. */
export class Engine {
  readonly #storage: Storage;
  readonly #pool: Pool;
  readonly #memory: OutputMemory;
  readonly #log: Log;
  readonly #underway = new Map<string, Promise<Held>>();
  readonly #overruns = new LRUCache<string, ProblemData>({ max: 10_000, ttl: OVERRUN_MEMORY_MS });

  constructor({ storage, limits, workers, queueLength, memoryBytes, log }: EngineOptions) {
    const worker = { ...storage.options, limits, version: rendererVersion() };
    this.#storage = storage;
    this.#pool = new Pool({ workers, queueLength, worker, log });
    this.#memory = new OutputMemory(memoryBytes);
    this.#log = log;
  }

  get ruleRuns(): ReadonlyMap<string, number> {
    return this.#pool.runs;
  }

  /** The answer to a decoded URL path, if it is in memory. This is the whole of a hit. */
  held(view: View, path: string): Held | undefined {
    return this.#memory.get(keyOf(view, path));
  }

  /** The answer to a decoded URL path, and whether this very call made it render. */
  async answer(view: View, path: string): Promise<{ held: Held; rendered: boolean }> {
    const key = keyOf(view, path);
    const known = this.#memory.get(key) ?? this.#underway.get(key);
    if (known) return { held: await known, rendered: false };

    const work = this.#load(view, canonical(path), key).finally(() => this.#underway.delete(key));
    this.#underway.set(key, work);
    const held = await work;
    return { held, rendered: held.output?.kind === 'rendered' && held.output.fresh };
  }

  detect(view: View): Promise<string> {
    return this.#run(view, 'detect', { view });
  }

  destination(view: View): Promise<Destination> {
    return this.#run(view, 'destination', { view });
  }

  /** What is wrong with the site as a whole. Nothing is rendered. */
  async inspect(view: View): Promise<Diagnostic[]> {
    try {
      return await this.#run(view, 'inspect', { view }, view.id);
    } catch (error) {
      if (error instanceof Problem && error.blamesSources) return [error.toDiagnostic()];
      throw error;
    }
  }

  /** Every output of a site, or its audit, in name order: made by all of the site's workers a little ahead of the reader. */
  async *each<Job extends BatchJob>(job: Job, view: View): AsyncGenerator<Item<Job>> {
    const names = await this.#run(view, 'names', { view });
    const { workersPerSite } = this.#pool;
    const size = Math.min(BATCH, Math.ceil(names.length / workersPerSite));
    const ahead: { names: string[]; outputs: Promise<Item<Job>[]> }[] = [];
    const start = (names: string[]): (typeof ahead)[number] => {
      const outputs = this.#batch(job, view, names);
      outputs.catch(() => {}); // It is awaited in its turn, unless the reader has left.
      return { names, outputs };
    };

    for (let next = 0; ; ) {
      for (; next < names.length && ahead.length < workersPerSite * 2; next += size) {
        ahead.push(start(names.slice(next, next + size)));
      }
      const batch = ahead.shift();
      if (!batch) return;
      const outputs = await batch.outputs;
      if (outputs.length < batch.names.length) ahead.unshift(start(batch.names.slice(outputs.length)));
      yield* outputs;
    }
  }

  document(job: JobInput<'document'>): Promise<JobValue<'document'>> {
    return this.#pool.run(ONE_SHOT_LANE, 'document', job);
  }

  /** The blobs behind a view's static files. The caller closes them. */
  openBlobs(view: View): BlobReader & Closable {
    if (view.scratchFile) return openBlobs(view.scratchFile);
    const { blobs } = this.#storage.trees;
    return {
      read: (hash) => blobs.read(hash),
      stream: (blob, range) => blobs.stream(blob, range),
      close() {},
    };
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #load(view: View, path: string, key: string): Promise<Held> {
    const started = performance.now();
    const answer: Answer = await this.#run(view, 'answer', { view, path }, key).catch((error: Problem) => {
      if (!error.blamesSources) throw error;
      return {
        status: 500,
        isOneOfMany: true,
        output: { kind: 'failed', name: path.slice(1), problem: error.toData() },
      };
    });
    const { output } = answer;
    const held: Held = { ...answer, key, compressed: {} };
    const about = { site: view.site, path, ms: Math.round(performance.now() - started) };

    if (output?.kind === 'failed') {
      this.#log.error({ ...about, cause: describe(output.problem) }, 'render failed');
      if (output.problem.code === 'render-limit' && !this.#overruns.has(key))
        this.#overruns.set(key, output.problem);
    } else if (output?.kind === 'rendered') {
      output.body = unshared(output.body);
      held.body = output.body;
      if (output.fresh) this.#log.info({ ...about, warnings: output.diagnostics.map(describe) }, 'rendered');
    } else if (output?.kind === 'file' && output.blob.size <= MAX_HELD_FILE && !view.scratchFile) {
      held.body = await this.#storage.trees.blobs.read(output.blob.hash);
    }
    const isOverrun = this.#overruns.has(key);
    if (!answer.isOneOfMany && !isOverrun && !view.scratchFile) this.#memory.keep(held);
    return held;
  }

  /** A batch that loses its worker is run again one name at a time, so that only the culprit fails. */
  async #batch<Job extends BatchJob>(job: Job, view: View, names: string[]): Promise<Item<Job>[]> {
    const [name = ''] = names;
    const keys = names.map((each) => keyOf(view, `/${each}`));
    try {
      if (names.length === 1 || !keys.some((key) => this.#overruns.has(key))) {
        return await this.#run<BatchJob>(
          view,
          job,
          { view, names },
          names.length === 1 ? keys[0] : undefined,
        );
      }
    } catch (error) {
      if (!(error instanceof Problem) || error.code !== 'render-limit') throw error;
      if (names.length === 1) return [{ kind: 'failed', name, problem: error.toData() }];
    }
    const outputs: Item<Job>[] = [];
    for (const each of names) outputs.push(...(await this.#batch(job, view, [each])));
    return outputs;
  }

  /** With a `key`, a job that overran is not run again for a while: it fails at once in the same way. */
  async #run<Name extends JobName>(
    view: View,
    name: Name,
    input: JobInput<Name>,
    key?: string,
  ): Promise<JobValue<Name>> {
    const overrun = key && this.#overruns.get(key);
    if (overrun) throw Problem.revive(overrun);
    try {
      return await this.#pool.run(view.site ?? ONE_SHOT_LANE, name, input);
    } catch (error) {
      if (key && error instanceof Problem && error.code === 'render-limit')
        this.#overruns.set(key, error.toData());
      throw error;
    }
  }
}

/** `/a/` and `/a/index.html` are one output. */
const canonical = (path: string): string =>
  path.endsWith('/index.html') ? path.slice(0, -'index.html'.length) : path;

const keyOf = (view: View, path: string): string => view.id + canonical(path);
