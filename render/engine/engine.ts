import { LRUCache } from 'lru-cache';
import { type Closable, openBlobs } from '../../storage/access.js';
import type { BlobReader } from '../../storage/blobs.js';
import { type Limits, MiB } from '../../storage/limits.js';
import { type Diagnostic, describe, Problem, type ProblemData } from '../../storage/problem.js';
import type { Storage } from '../../storage/storage.js';
import type { Upkeep } from '../../storage/upkeep.js';
import { inBatches } from './batches.js';
import type { Destination } from './dialect.js';
import {
  type Answer,
  type Audit,
  type Failed,
  type JobInput,
  type JobName,
  type JobValue,
  type Output,
  OVERRUN_MEMORY_MS,
} from './jobs.js';
import type { Log } from './log.js';
import { type Held, OutputMemory, unshared } from './output-memory.js';
import { Pool } from './pool.js';
import { Traffic } from './traffic.js';
import { rendererVersion } from './version.js';
import type { View } from './view.js';

export interface EngineOptions {
  storage: Storage;
  upkeep: Upkeep;
  limits: Limits;
  workers: number;
  queueLength: number;
  memoryBytes: number;
  log: Log;
}

const ONE_SHOT_LANE = '';
const MAX_HELD_FILE = 8 * MiB;

/** The serving thread's side of rendering. It renders nothing itself. */
export class Engine {
  /** Is told the milliseconds that each miss took. */
  onRender: ((ms: number) => void) | undefined;
  readonly #storage: Storage;
  readonly #upkeep: Upkeep;
  readonly #pool: Pool;
  readonly #memory: OutputMemory;
  readonly #log: Log;
  readonly #underway = new Map<string, Promise<Held>>();
  readonly #overruns = new LRUCache<string, ProblemData>({ max: 10_000, ttl: OVERRUN_MEMORY_MS });
  readonly #traffic = new Traffic();

  constructor({ storage, upkeep, limits, workers, queueLength, memoryBytes, log }: EngineOptions) {
    const worker = { ...storage.options, limits, version: rendererVersion() };
    this.#storage = storage;
    this.#upkeep = upkeep;
    this.#pool = new Pool({ workers, queueLength, worker, log });
    this.#memory = new OutputMemory(memoryBytes);
    this.#log = log;
  }

  get ruleRuns(): ReadonlyMap<string, number> {
    return this.#pool.runs;
  }

  get queueDepth(): number {
    return this.#pool.waiting;
  }

  /** The answer to a decoded URL path, if it is in memory. This is the whole of a hit. */
  held(view: View, path: string): Held | undefined {
    const held = this.#memory.get(keyOf(view, path));
    if (held) this.#traffic.countHit();
    return held;
  }

  /** The answer to a decoded URL path, and whether this very call made it render. */
  async answer(view: View, path: string): Promise<{ held: Held; rendered: boolean }> {
    const key = keyOf(view, path);
    const known = this.#memory.get(key) ?? this.#underway.get(key);
    if (known) return { held: await known, rendered: false };

    const unpin = view.scratchFile ? undefined : this.#upkeep.pin(view.tree);
    const work = this.#load(view, canonical(path), key).finally(() => {
      this.#underway.delete(key);
      unpin?.();
    });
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

  /** Every output of a site, in name order. */
  async *outputs(view: View): AsyncGenerator<Output> {
    for await (const item of await this.#each(view, (names, key) =>
      this.#run(view, 'outputs', { view, names }, key),
    )) {
      if (item.kind !== 'cached') {
        yield item;
        continue;
      }
      const { name, id, hash, diagnostics } = item;
      const body = await this.#storage.results.body(id);
      // The cache may have dropped it in the meantime.
      yield body
        ? { kind: 'rendered', name, hash, body, diagnostics, fresh: false }
        : await this.#run(view, 'output', { view, name });
    }
  }

  async *audits(view: View): AsyncGenerator<Audit | Failed> {
    yield* await this.#each(view, (names, key) => this.#run(view, 'audits', { view, names }, key));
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
      if (output.fresh) this.onRender?.(performance.now() - started);
      if (output.fresh) this.#log.info({ ...about, warnings: output.diagnostics.map(describe) }, 'rendered');
    } else if (output?.kind === 'file' && output.blob.size <= MAX_HELD_FILE && !view.scratchFile) {
      held.body = await this.#storage.trees.blobs.read(output.blob.hash);
    }
    const isOverrun = this.#overruns.has(key);
    if (!answer.isOneOfMany && !isOverrun && !view.scratchFile) this.#memory.keep(held);
    return held;
  }

  async #each<Item>(
    view: View,
    run: (names: string[], key?: string) => Promise<Item[]>,
  ): Promise<AsyncIterable<Item | Failed>> {
    return inBatches({
      names: await this.#run(view, 'names', { view }, `${view.id} names`),
      workers: this.#pool.workersPerSite,
      traffic: this.#traffic,
      run: (names) => run(names, names.length === 1 ? keyOf(view, `/${names[0]}`) : undefined),
      overruns: (name) => this.#overruns.size > 0 && this.#overruns.has(keyOf(view, `/${name}`)),
    });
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
      return await this.#pool.run(view.site ?? ONE_SHOT_LANE, name, input, {
        isPublishing: view.isDraft,
        givesWay: this.#traffic.isHeavy,
      });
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
