import { onAbort } from '../../common/abort.js';
import { FETCHED_FOLDER } from '../../common/fetched-folder.js';
import { type Diagnostic, Problem } from '../../common/problem.js';
import { type CheckOptions, checkSite } from '../../render/engine/check.js';
import type { Engine, Lookup } from '../../render/engine/engine.js';
import { type ExportOptions, renderedFiles, sourceFiles } from '../../render/engine/export.js';
import type { JobClient } from '../../render/engine/job-client.js';
import type { RequestPath, Snapshot } from '../../render/engine/snapshot.js';
import type { ArchiveEntry } from '../../storage/archive/write.js';
import type { ListPage, ListRequest } from '../../storage/backend.js';
import type { BlobRef, ByteRange } from '../../storage/blobs.js';
import type { StorageReader } from '../../storage/reader.js';
import type { Revision } from '../../storage/records.js';
import type { SiteRegistry } from './site-registry.js';

/** The part of the garbage collector that keeps a tree's blobs while they are read. */
interface TreePins {
  pin(tree: string): () => void;
  withPin<T>(tree: string, read: () => Promise<T>): Promise<T>;
}

export interface SiteReaderOptions {
  registry: SiteRegistry;
  garbageCollector: TreePins;
  storage: StorageReader;
  engine: Engine;
  jobs: JobClient;
}

export interface RevisionRef {
  site: string;
  /** A revision's id. By default, the live revision. */
  revision?: string;
}

export interface SourceChange {
  path: string;
  change: 'added' | 'changed' | 'removed';
}

/**
 * Reads published revisions. A tree is pinned while it is read, so that garbage collection leaves it whole. Where a
 * method takes `done`, the caller aborts it when it has finished reading.
 */
export class SiteReader {
  readonly #options: SiteReaderOptions;

  constructor(options: SiteReaderOptions) {
    this.#options = options;
  }

  /**
   * The response to a URL path. `revision` may also be a branch's label. A cache hit for the live site or a branch
   * is returned synchronously.
   */
  lookUp({ site, revision }: RevisionRef, path: RequestPath): Lookup | Promise<Lookup> {
    const { registry } = this.#options;
    const known = registry.findSnapshot(site, revision);
    if (known) return this.#lookUpIn(known, path);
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

  /** The rendered site's files. */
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

  /** The sources in path order, from after `cursor`. */
  async listFiles(
    ref: RevisionRef,
    { cursor = '', limit }: ListRequest,
    done: AbortSignal,
  ): Promise<ListPage<{ path: string; size: number }>> {
    const all = await this.#options.storage.trees.changes(undefined, (await this.#pin(ref, done)).tree);
    const files = all.map(({ path, file }) => ({ path, size: file?.size ?? 0 }));
    return pageByPath(files, cursor, limit);
  }

  /** How a revision's sources differ from those of `from`, or else from those of the revision that it followed. */
  async listChanges(
    ref: RevisionRef,
    { from, cursor = '', limit }: ListRequest & { from?: string },
    done: AbortSignal,
  ): Promise<ListPage<SourceChange> & { from: string | null }> {
    const { registry, storage } = this.#options;
    const { trees } = storage;
    const revision = await this.#pin(ref, done);
    const baseId = from ?? (await registry.baseOf(revision))?.id;
    const base =
      baseId === undefined ? undefined : await this.#pin({ site: ref.site, revision: baseId }, done);
    const { items, next } = pageByPath(await trees.changes(base?.tree, revision.tree), cursor, limit);
    const changes = items.map(async ({ path, file }): Promise<SourceChange> => {
      const wasThere = base && (await trees.entry(base.tree, path))?.kind === 'file';
      return { path, change: !file ? 'removed' : wasThere ? 'changed' : 'added' };
    });
    return { from: base?.id ?? null, items: await Promise.all(changes), next };
  }

  /** The name of the output that a source is shown in. */
  async findOutput(ref: RevisionRef, source: string, done: AbortSignal): Promise<string | undefined> {
    const { jobs, registry } = this.#options;
    return jobs.findOutput(registry.snapshot(await this.#pin(ref, done)), source);
  }

  async check(ref: RevisionRef, done: AbortSignal, options?: CheckOptions): Promise<Diagnostic[]> {
    const { jobs, registry } = this.#options;
    const revision = await this.#pin(ref, done);
    const warnings = revision.diagnostics.filter(({ severity }) => severity === 'warning');
    return checkSite(jobs, registry.snapshot(revision), warnings, options);
  }

  #lookUpIn(snapshot: Snapshot, path: RequestPath): Lookup | Promise<Lookup> {
    const { engine, garbageCollector } = this.#options;
    const response = engine.cached(snapshot, path);
    if (response) return { response, isMiss: false };
    return garbageCollector.withPin(snapshot.tree, () => engine.load(snapshot, path));
  }

  async #pin({ site, revision }: RevisionRef, done: AbortSignal): Promise<Revision> {
    const found = await this.#options.registry.revision(site, revision);
    onAbort(done, this.#options.garbageCollector.pin(found.tree));
    return found;
  }
}

function pageByPath<Item extends { path: string }>(
  all: Item[],
  cursor: string,
  limit: number,
): ListPage<Item> {
  const rest = all
    .filter(({ path }) => path > cursor && !path.startsWith(FETCHED_FOLDER))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  return { items: rest.slice(0, limit), next: rest.length > limit ? (rest[limit - 1] as Item).path : null };
}
