/**
 * Builds metadata indexes. It keeps the last build of each, and updates it from the diff between the old
 * tree and the new. An edit therefore costs one extraction, and no `collect` if the metadata is the same.
 */

import { LRUCache } from 'lru-cache';
import { once } from '../../../common/once.js';
import type { Diagnostic } from '../../../common/problem.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import type { DependencyTree } from '../dependencies.js';
import type { BufferedCache } from './buffered-cache.js';
import { extractMetadata } from './extraction.js';
import { IndexEntries } from './index-entries.js';
import type { KnownOverruns } from './known-overruns.js';
import type { ContextHost } from './tracked-context.js';
import type { Span, Watchdog } from './watchdog.js';

/** What the indexer needs from the evaluator of a snapshot. */
interface IndexHost extends Pick<ContextHost, 'snapshot' | 'sources' | 'limits'> {
  readonly results: BufferedCache | undefined;
  readonly overruns: KnownOverruns | undefined;
  taskId(name: string, input: unknown): string;
}

export interface IndexResult<Result> {
  result: Result;
  dependencies: DependencyTree;
  /** The errors of the files that had to be left out. */
  diagnostics: Diagnostic[];
  hasMetLimit: boolean;
}

interface BuiltIndex {
  tree: string;
  entries: IndexEntries;
  result: unknown;
  /** The files whose extraction failed or hit a limit, and which are therefore extracted again for the next tree. */
  uncached: string[];
}

const OVERHEAD_BYTES = 1024;
/** Larger files are mostly pictures, which an index does not read. */
const PREFETCHED_BYTES = 128 * 1024;

export class Indexer {
  readonly #watchdog: Watchdog;
  readonly #last: LRUCache<string, BuiltIndex>;

  /** `maxBytes` bounds the kept metadata, measured as JSON. A larger index evicts all others. */
  constructor(watchdog: Watchdog, maxBytes: number) {
    this.#watchdog = watchdog;
    this.#last = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: ({ entries }) => Math.min(entries.bytes + OVERHEAD_BYTES, maxBytes),
    });
  }

  async run<Options, Metadata, Result>(
    evaluator: IndexHost,
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
  ): Promise<IndexResult<Result>> {
    const span = this.#watchdog.enter();
    return this.#build(evaluator, index, options, span).finally(() => this.#watchdog.leave(span));
  }

  async #build<Options, Metadata, Result>(
    evaluator: IndexHost,
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
    span: Span,
  ): Promise<IndexResult<Result>> {
    const { trees, root } = evaluator.sources;
    const name = evaluator.taskId(index.name, options);
    let last = this.#last.get(name);
    // If the last tree has been garbage-collected, the index is rebuilt from scratch.
    let changes = last && (await trees.changes(last.tree, root).catch(() => undefined));
    if (!changes) last = undefined;
    changes ??= await trees.changes(undefined, root);

    for (const path of last?.uncached ?? []) {
      const file = await trees.entry(root, path);
      if (file?.kind === 'file' && !changes.some((change) => change.path === path))
        changes.push({ path, file });
    }

    const uncached: string[] = [];
    const diagnostics: Diagnostic[] = [];
    const matching = changes.filter(({ path }) => index.matches(path, options));
    const listSmallBlobs = (): string[] =>
      matching.flatMap(({ file }) => (file && file.size < PREFETCHED_BYTES ? file.hash : []));
    const prefetch = once(async () => trees.blobs.prefetch?.(listSmallBlobs()));
    const entries = await (last?.entries ?? new IndexEntries()).withChanges(
      matching,
      async (path, { hash, size }) => {
        const task = evaluator.taskId(index.name, [path, name]);
        this.#watchdog.renew(span);
        const cached = await readCached(evaluator, task, hash);
        if (cached) return cached;
        const read = async (): Promise<Buffer> => {
          await prefetch();
          return trees.blobs.read(hash);
        };
        // The name has the file's hash and not the snapshot's id, so that a slow file does not hold up each later edit.
        const taskName = task.slice(-32) + hash;
        const overrun = evaluator.overruns?.get(taskName);
        const own = this.#watchdog.enter(taskName);
        const { json, wasRead, isLasting, error } = await extractMetadata(
          (file) => index.extract(file, options, evaluator.limits),
          { path, size, read, limits: evaluator.limits, overrun },
        ).finally(() => this.#watchdog.leave(own));
        if (error) diagnostics.push(error);
        if (!isLasting) uncached.push(path);
        // Metadata that comes from the path alone is quicker to work out again than to store.
        else if (wasRead) await writeCached(evaluator, task, hash, json);
        return json;
      },
    );
    this.#watchdog.renew(span);
    const result =
      entries === last?.entries ? last.result : index.collect(entries.values() as Metadata[], options);
    this.#last.set(name, { tree: root, entries, result, uncached });
    const digest = name.slice(-16) + entries.digest.toString(36);
    const hasMetLimit = uncached.length > 0;
    return { result: result as Result, dependencies: { index: digest }, diagnostics, hasMetLimit };
  }
}

/** One file's metadata as JSON, cached under the hash of the file's contents. */
async function readCached({ results }: IndexHost, task: string, key: string): Promise<string | undefined> {
  const found = await results?.summary(task, key);
  return found && (await results?.body(found.id))?.toString();
}

async function writeCached(
  { results, snapshot }: IndexHost,
  task: string,
  key: string,
  json: string,
): Promise<void> {
  const site = snapshot.site ?? '';
  await results?.add({ site, task, key, reads: '', hash: '', diagnostics: [], body: Buffer.from(json) });
}
