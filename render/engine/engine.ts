import { MiB } from '../../common/limits.js';
import type { Log } from '../../common/log.js';
import { formatDiagnostic } from '../../common/problem.js';
import type { BlobReader } from '../../storage/blobs.js';
import type { JobClient } from './job-client.js';
import type { CachedResponse } from './response-cache.js';
import { ResponseCache, unshared } from './response-cache.js';
import { SingleFlight } from './single-flight.js';
import type { RequestPath, Snapshot } from './snapshot.js';
import { responseKey } from './snapshot.js';

export interface EngineOptions {
  jobs: JobClient;
  blobs: BlobReader;
  memoryBytes: number;
  log: Log;
}

export interface Lookup {
  response: CachedResponse;
  /** True if this very request made a page render. */
  isMiss: boolean;
}

const MAX_CACHED_FILE = 8 * MiB;

/** Answers URL paths on the main thread: from the response cache, or else with one job per path. */
export class Engine {
  /** Called with the milliseconds that each miss took. */
  onRender: ((ms: number) => void) | undefined;
  readonly #options: EngineOptions;
  readonly #cache: ResponseCache;
  readonly #flights = new SingleFlight<CachedResponse>();

  constructor(options: EngineOptions) {
    this.#options = options;
    this.#cache = new ResponseCache(options.memoryBytes);
  }

  /** The cached response to a decoded URL path. It touches no database and no worker. */
  cached(snapshot: Snapshot, path: string): CachedResponse | undefined {
    return this.#cache.get(responseKey(snapshot, path));
  }

  /** Gets the response to a decoded URL path from a worker, and caches it. */
  async load(snapshot: Snapshot, path: RequestPath): Promise<Lookup> {
    const key = responseKey(snapshot, path.decoded);
    const { value: response, isLeader } = await this.#flights.run(key, async () => {
      const loaded = await this.#fetch(snapshot, path);
      const isOverLimit = loaded.output?.kind === 'failed' && loaded.output.problem.code === 'render-limit';
      if (!loaded.isCatchAll && !isOverLimit && !snapshot.scratch) this.#cache.set(key, loaded);
      return loaded;
    });
    // A wildcard redirect passes on the path as it was spelled, so it cannot be shared.
    if (!isLeader && response.isCatchAll && response.output?.kind === 'redirect')
      return { response: await this.#fetch(snapshot, path), isMiss: false };
    return { response, isMiss: isLeader && response.output?.kind === 'rendered' && response.output.fresh };
  }

  async #fetch(snapshot: Snapshot, path: RequestPath): Promise<CachedResponse> {
    const { jobs, blobs, log } = this.#options;
    const started = performance.now();
    const response: CachedResponse = {
      ...(await jobs.respond(snapshot, path)),
      tree: snapshot.tree,
      compressed: {},
      prepared: new Map(),
    };
    const ms = performance.now() - started;
    const about = { site: snapshot.site, path: path.decoded, ms: Math.round(ms) };
    const { output } = response;

    if (output?.kind === 'failed') {
      log.error({ ...about, cause: formatDiagnostic(output.problem) }, 'render failed');
    } else if (output?.kind === 'rendered') {
      output.body = unshared(output.body);
      response.body = output.body;
      if (output.fresh) {
        this.onRender?.(ms);
        log.info({ ...about, warnings: output.diagnostics.map(formatDiagnostic) }, 'rendered');
      }
    } else if (output?.kind === 'file' && output.blob.size <= MAX_CACHED_FILE && !snapshot.scratch) {
      response.body = await blobs.read(output.blob.hash);
    }
    return response;
  }
}
