import { LRUCache } from 'lru-cache';
import { sha256 } from '../../common/hash.js';
import { type Diagnostic, Problem, type ProblemData } from '../../common/problem.js';
import type { StorageReader } from '../../storage/reader.js';
import type { BuildTarget, RemoteTheme } from '../contract/dialect.js';
import { inBatches } from './batches.js';
import {
  type CachedOutput,
  type FailedOutput,
  type Inspection,
  type JobInput,
  type JobName,
  type JobValue,
  type Output,
  type OutputNames,
  type OutputReport,
  OVERRUN_MEMORY_MS,
  type SiteResponse,
} from './jobs.js';
import type { SiteAddresses } from './missing-paths.js';
import type { Pool } from './pool/pool.js';
import { type RequestPath, responseKey, type Snapshot } from './snapshot.js';

const ONE_SHOT_QUEUE = '';
/** One worker usually finishes an export this small within the delay, so starting a second would only slow it. */
const SMALL_EXPORT_OUTPUTS = 100;
const SMALL_EXPORT_START_DELAY_MS = 500;

/** The main thread's interface to the workers: one method for each job. */
export class JobClient {
  readonly #storage: StorageReader;
  readonly #pool: Pool;
  /** Jobs that hit a limit recently. Running one again at once would only kill another worker. */
  readonly #overruns = new LRUCache<string, ProblemData>({ max: 10_000, ttl: OVERRUN_MEMORY_MS });

  constructor(pool: Pool, storage: StorageReader) {
    this.#pool = pool;
    this.#storage = storage;
  }

  get ruleRuns(): ReadonlyMap<string, number> {
    return this.#pool.runs;
  }

  /** Whether any output so far has depended on the time. */
  get hasReadClock(): boolean {
    return this.#pool.hasReadClock;
  }

  get queueDepth(): number {
    return this.#pool.waiting;
  }

  /** Detects the dialect and finds site-wide problems, without rendering. Throws if the settings file is broken. */
  async inspect(snapshot: Snapshot): Promise<Inspection> {
    try {
      return await this.#run('inspect', { snapshot }, snapshot.id);
    } catch (error) {
      if (!(error instanceof Problem && error.code === 'render-limit')) throw error;
      // The job was cut off before it could name the dialect.
      return { dialect: await this.#run('detect', { snapshot }), diagnostics: [error.toDiagnostic()] };
    }
  }

  /** Like `inspect`, but returns only diagnostics, and reports a broken settings file as one of them. */
  async diagnose(snapshot: Snapshot): Promise<Diagnostic[]> {
    try {
      return (await this.inspect(snapshot)).diagnostics;
    } catch (error) {
      if (error instanceof Problem && error.isUserError) return [error.toDiagnostic()];
      throw error;
    }
  }

  /** The response to a decoded URL path. An error in the sources is a response too, with status 500. */
  async respond(snapshot: Snapshot, path: RequestPath, knownHash?: string): Promise<SiteResponse> {
    const key = responseKey(snapshot, path.decoded);
    try {
      const response = await this.#run('respond', { snapshot, path, knownHash }, key);
      if (response.output?.kind === 'failed') this.#noteOverrun(key, response.output.problem);
      return response;
    } catch (error) {
      if (!(error instanceof Problem && error.isUserError)) throw error;
      const output = { kind: 'failed', name: path.decoded.slice(1), problem: error.toData() } as const;
      return { status: 500, isCatchAll: true, output };
    }
  }

  names(snapshot: Snapshot): Promise<OutputNames> {
    return this.#run('names', { snapshot }, `${snapshot.id} names`);
  }

  existing(snapshot: Snapshot, names: string[]): Promise<string[]> {
    return this.#run('existing', { snapshot, names });
  }

  /** The output for each name, in order. */
  async *outputs(snapshot: Snapshot, names: string[]): AsyncGenerator<Output> {
    const startDelayMs = names.length <= SMALL_EXPORT_OUTPUTS ? SMALL_EXPORT_START_DELAY_MS : 0;
    const run = (names: string[], key?: string): Promise<JobValue<'outputs'>> =>
      this.#run('outputs', { snapshot, names }, key, startDelayMs);
    for await (const output of this.#forEachOutput('outputs', snapshot, names, run))
      yield output.kind === 'cached' ? await this.#readCached(snapshot, output) : output;
  }

  /** Renders every output, and reports on its links. */
  checkOutputs(
    snapshot: Snapshot,
    all: string[],
    withLinks: boolean,
  ): AsyncIterable<OutputReport | FailedOutput> {
    return this.#forEachOutput('checkOutputs', snapshot, all, (names, key) =>
      this.#run('checkOutputs', { snapshot, names, withLinks }, key),
    );
  }

  findOutput(snapshot: Snapshot, source: string): Promise<string | undefined> {
    return this.#run('findOutput', { snapshot, source });
  }

  addresses(snapshot: Snapshot): Promise<SiteAddresses> {
    return this.#run('addresses', { snapshot }, `${snapshot.id} addresses`);
  }

  indexes(snapshot: Snapshot): Promise<string[]> {
    return this.#run('indexes', { snapshot });
  }

  findTheme(snapshot: Snapshot): Promise<RemoteTheme | undefined> {
    return this.#run('findTheme', { snapshot });
  }

  buildTarget(snapshot: Snapshot): Promise<BuildTarget> {
    return this.#run('buildTarget', { snapshot });
  }

  document(job: JobInput<'document'>): Promise<JobValue<'document'>> {
    return this.#pool.run(ONE_SHOT_QUEUE, 'document', job);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #readCached(snapshot: Snapshot, { name, id, hash, diagnostics }: CachedOutput): Promise<Output> {
    const body = await this.#storage.results.body(id);
    // The result may have been evicted since the worker found it, and a shared cache may even have been replaced.
    if (!body || (this.#storage.options.cacheDir && sha256(body) !== hash))
      return this.#run('output', { snapshot, name });
    return { kind: 'rendered', name, hash, body, diagnostics, fresh: false };
  }

  #forEachOutput<Item>(
    job: JobName,
    snapshot: Snapshot,
    all: string[],
    run: (names: string[], key?: string) => Promise<Item[]>,
  ): AsyncIterable<Item | FailedOutput> {
    // Each job has keys of its own: a page whose links are too slow to check can still be served and exported.
    const keyFor = (name?: string): string => job + responseKey(snapshot, `/${name}`);
    return inBatches({
      names: all,
      workers: this.#pool.workersPerSite,
      run: (names) => run(names, names.length === 1 ? keyFor(names[0]) : undefined),
      hasOverrun: (name) => this.#overruns.size > 0 && this.#overruns.has(keyFor(name)),
    });
  }

  /** Runs a job. If a job with the same `key` recently hit a limit, it throws that error without running. */
  async #run<Name extends Exclude<JobName, 'document' | 'releaseMemory'>>(
    name: Name,
    input: JobInput<Name>,
    key?: string,
    startDelayMs?: number,
  ): Promise<JobValue<Name>> {
    const overrun = key && this.#overruns.get(key);
    if (overrun) throw Problem.fromData(overrun);
    const { site = ONE_SHOT_QUEUE, isPublishing } = input.snapshot;
    try {
      return await this.#pool.run(site, name, input, { isPublishing, startDelayMs });
    } catch (error) {
      if (key && error instanceof Problem) this.#noteOverrun(key, error.toData());
      throw error;
    }
  }

  #noteOverrun(key: string, problem: ProblemData): void {
    if (problem.code === 'render-limit') this.#overruns.set(key, problem);
  }
}
