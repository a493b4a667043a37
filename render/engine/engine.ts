import { LRUCache } from 'lru-cache';
import { MiB } from '../../common/limits.js';
import type { Log } from '../../common/log.js';
import { formatDiagnostic } from '../../common/problem.js';
import type { Trees } from '../../storage/tree/trees.js';
import type { JobClient } from './job-client.js';
import { type Output, OVERRUN_MEMORY_MS } from './jobs.js';
import { MissingPaths } from './missing-paths.js';
import { type CachedResponse, ResponseCache, unshared } from './response-cache.js';
import { SingleFlight } from './single-flight.js';
import { canonicalPath, type RequestPath, type Snapshot } from './snapshot.js';
import { SnapshotState } from './snapshot-state.js';

export interface EngineOptions {
  jobs: JobClient;
  trees: Trees;
  memoryBytes: number;
  log: Log;
}

export interface Lookup {
  response: CachedResponse;
  /** True if this request caused a render, and did not only wait for another request's. */
  isMiss: boolean;
}

const MAX_CACHED_FILE = 8 * MiB;
/** Listing a site's addresses is a pass over the whole site, so it waits until workers have answered this many 404s. */
const CATCH_ALLS_BEFORE_LISTING = 16;

/** Answers URL paths on the main thread: from the response cache, or else with one job per path. */
export class Engine {
  /** Called with the milliseconds that each miss took. */
  onRender: ((ms: number) => void) | undefined;
  readonly #options: EngineOptions;
  readonly #cache: ResponseCache;
  readonly #flights = new SingleFlight<Lookup>();
  /** For each slot, the state of the snapshot that was last read there. */
  readonly #states = new LRUCache<string, SnapshotState>({ max: 1000 });

  constructor(options: EngineOptions) {
    this.#options = options;
    this.#cache = new ResponseCache(options.memoryBytes);
  }

  /** The cached response to a URL path. It touches no database and no worker. */
  cached(snapshot: Snapshot, path: RequestPath): CachedResponse | undefined {
    const response = this.#cache.get(pathKey(snapshot, path));
    if (response?.snapshot.id === snapshot.id) return response;
    if (response && this.#state(snapshot).canReuse(response)) return Object.assign(response, { snapshot });
    const key = this.#catchAllKey(snapshot, path);
    const shared = key === undefined ? undefined : this.#cache.get(key);
    return shared?.snapshot.id === snapshot.id ? shared : undefined;
  }

  /** Gets the response to a URL path from a worker, and caches it. */
  async load(snapshot: Snapshot, path: RequestPath): Promise<Lookup> {
    const flight = snapshot.id + (this.#catchAllKey(snapshot, path) ?? pathKey(snapshot, path));
    const { value, isLeader } = await this.#flights.run(flight, () => this.#reuseOrFetch(snapshot, path));
    if (isLeader) return value;
    const { response } = value;
    // A wildcard redirect passes on the path as it was spelled, so it cannot be shared.
    return response.isCatchAll && response.output?.kind === 'redirect'
      ? this.#fetch(snapshot, path)
      : { response, isMiss: false };
  }

  async #reuseOrFetch(snapshot: Snapshot, path: RequestPath): Promise<Lookup> {
    if (snapshot.scratch) return this.#fetch(snapshot, path);
    const key = pathKey(snapshot, path);
    const state = this.#state(snapshot);
    const earlier = this.#cache.get(key);
    if (earlier?.dependencies) {
      await state.compareWith(earlier.snapshot, this.#options.trees);
      await state.loadIndexDigests(earlier, () => this.#options.jobs.indexes(snapshot));
    }
    if (earlier && state.canReuse(earlier))
      return { response: Object.assign(earlier, { snapshot }), isMiss: false };

    const lookup = await this.#fetch(snapshot, path, earlier);
    const { output, dependencies, isCatchAll } = lookup.response;
    for (const digest of dependencies?.indexes ?? []) state.indexes.add(digest);
    if (isCatchAll && ++state.catchAllCount === CATCH_ALLS_BEFORE_LISTING)
      void this.#listAddresses(snapshot, state);
    const isOverLimit = output?.kind === 'failed' && output.problem.code === 'render-limit';
    const sharedKey = output?.kind === 'failed' ? undefined : this.#catchAllKey(snapshot, path);
    if (isCatchAll || isOverLimit) this.#cache.delete(key);
    else this.#remember(key, lookup.response);
    if (isCatchAll && sharedKey !== undefined) this.#remember(sharedKey, lookup.response);
    return lookup;
  }

  /** Caches a response. One that a limit may have shaped is dropped when the work that hit the limit gets another try. */
  #remember(key: string, response: CachedResponse): void {
    this.#cache.set(key, response);
    if (response.isProvisional) this.#dropLater(key);
  }

  #dropLater(key: string): void {
    setTimeout(
      () => this.#cache.peek(key)?.isProvisional && this.#cache.delete(key),
      OVERRUN_MEMORY_MS,
    ).unref();
  }

  /** Asks a worker. If the bytes are unchanged, the response reuses the body and compressed forms of `earlier`. */
  async #fetch(snapshot: Snapshot, path: RequestPath, earlier?: CachedResponse): Promise<Lookup> {
    const { jobs, trees, log } = this.#options;
    const started = performance.now();
    const knownHash = earlier?.body && contentHash(earlier.output);
    const response: CachedResponse = {
      ...(await jobs.respond(snapshot, path, knownHash)),
      snapshot,
      compressed: {},
      prepared: new Map(),
    };
    const ms = performance.now() - started;
    const logFields = { site: snapshot.site, path: path.decoded, ms: Math.round(ms) };
    const { output } = response;
    if (earlier && knownHash && knownHash === contentHash(output))
      Object.assign(response, { body: earlier.body, compressed: earlier.compressed });
    if (output?.kind === 'failed') {
      log.error({ ...logFields, cause: formatDiagnostic(output.problem) }, 'render failed');
    } else if (output?.kind === 'rendered') {
      response.body ??= unshared(output.body);
      output.body = response.body;
      if (output.fresh) {
        this.onRender?.(ms);
        log.info({ ...logFields, warnings: output.diagnostics.map(formatDiagnostic) }, 'rendered');
      }
    } else if (output?.kind === 'file' && output.blob.size <= MAX_CACHED_FILE && !snapshot.scratch) {
      response.body ??= await trees.blobs.read(output.blob.hash);
    }
    return { response, isMiss: output?.kind === 'rendered' && output.fresh };
  }

  async #listAddresses(snapshot: Snapshot, state: SnapshotState): Promise<void> {
    try {
      state.missing = new MissingPaths(await this.#options.jobs.addresses(snapshot));
    } catch {
      state.catchAllCount = 0;
    }
  }

  #catchAllKey(snapshot: Snapshot, path: RequestPath): string | undefined {
    const kind = snapshot.scratch ? undefined : this.#state(snapshot).missing?.classify(path);
    return kind && slotKey(snapshot, ` ${kind}`);
  }

  #state(snapshot: Snapshot): SnapshotState {
    const { id, slot = id } = snapshot;
    const known = this.#states.get(slot);
    if (known?.snapshot.id === id) return known;
    const state = new SnapshotState(snapshot);
    this.#states.set(slot, state);
    return state;
  }
}

const slotKey = ({ id, slot = id }: Snapshot, rest: string): string => slot + rest;
const pathKey = (snapshot: Snapshot, { decoded }: RequestPath): string =>
  slotKey(snapshot, canonicalPath(decoded));

const contentHash = (output: Output | undefined): string | undefined =>
  output?.kind === 'rendered' ? output.hash : output?.kind === 'file' ? output.blob.hash : undefined;
