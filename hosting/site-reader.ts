import { onAbort } from '../common/abort.js';
import type { Diagnostic } from '../common/problem.js';
import { Problem } from '../common/problem.js';
import { checkSite } from '../render/engine/check.js';
import type { Engine, Lookup } from '../render/engine/engine.js';
import type { ExportOptions } from '../render/engine/export.js';
import { renderedFiles, sourceFiles } from '../render/engine/export.js';
import type { JobClient } from '../render/engine/job-client.js';
import type { RequestPath, Snapshot } from '../render/engine/snapshot.js';
import type { ArchiveEntry } from '../storage/archive/write.js';
import type { BlobRef, ByteRange } from '../storage/blobs.js';
import type { StorageReader } from '../storage/reader.js';
import type { Revision } from '../storage/records.js';
import type { GarbageCollector } from './garbage-collector.js';
import type { SiteRegistry } from './site-registry.js';

export interface SiteReaderOptions {
  registry: SiteRegistry;
  garbageCollector: GarbageCollector;
  storage: StorageReader;
  engine: Engine;
  jobs: JobClient;
}

export interface RevisionRef {
  site: string;
  /** A revision's id. By default, the live revision. */
  revision?: string;
}

/** Reads published revisions. A tree is pinned while it is read, so that garbage collection leaves it whole. */
export class SiteReader {
  readonly #options: SiteReaderOptions;

  constructor(options: SiteReaderOptions) {
    this.#options = options;
  }

  /** The response to a decoded URL path. It is synchronous for a cache hit on the live revision. */
  lookUp({ site, revision }: RevisionRef, path: RequestPath): Lookup | Promise<Lookup> {
    const { registry } = this.#options;
    const live = revision === undefined ? registry.liveSnapshot(site) : undefined;
    if (live) return this.#lookUpIn(live, path);
    return registry.revision(site, revision).then((found) => this.#lookUpIn(registry.snapshot(found), path));
  }

  /** The bytes of a static file that is too large for the response cache. */
  async *streamBlob(tree: string, blob: BlobRef, range?: ByteRange): AsyncIterable<Buffer> {
    const unpin = this.#options.garbageCollector.pin(tree);
    try {
      yield* this.#options.storage.trees.blobs.stream(blob, range);
    } finally {
      unpin();
    }
  }

  /** The rendered site. Here and below, the caller aborts `done` when it has finished reading. */
  async renderedFiles(
    ref: RevisionRef,
    options: ExportOptions,
    done: AbortSignal,
  ): Promise<AsyncIterable<ArchiveEntry>> {
    return renderedFiles(this.#options, this.#options.registry.snapshot(await this.#pin(ref, done)), options);
  }

  async sourceFiles(ref: RevisionRef, done: AbortSignal): Promise<AsyncIterable<ArchiveEntry>> {
    return sourceFiles(this.#options.storage.trees, (await this.#pin(ref, done)).tree);
  }

  async sourceFile(
    ref: RevisionRef,
    path: string,
    done: AbortSignal,
  ): Promise<BlobRef & { chunks: AsyncIterable<Buffer> }> {
    const { trees } = this.#options.storage;
    const file = await trees.entry((await this.#pin(ref, done)).tree, path);
    if (file?.kind !== 'file') throw new Problem('not-found', 'the site has no such file', { path });
    return { ...file, chunks: trees.blobs.stream(file) };
  }

  async check(ref: RevisionRef, done: AbortSignal): Promise<Diagnostic[]> {
    const { jobs, registry } = this.#options;
    const revision = await this.#pin(ref, done);
    const warnings = revision.diagnostics.filter(({ severity }) => severity === 'warning');
    return checkSite(jobs, registry.snapshot(revision), warnings);
  }

  #lookUpIn(snapshot: Snapshot, path: RequestPath): Lookup | Promise<Lookup> {
    const { engine, garbageCollector } = this.#options;
    const response = engine.cached(snapshot, path.decoded);
    if (response) return { response, isMiss: false };
    return garbageCollector.withPin(snapshot.tree, () => engine.load(snapshot, path));
  }

  async #pin({ site, revision }: RevisionRef, done: AbortSignal): Promise<Revision> {
    const found = await this.#options.registry.revision(site, revision);
    onAbort(done, this.#options.garbageCollector.pin(found.tree));
    return found;
  }
}
