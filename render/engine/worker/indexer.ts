/**
 * Builds metadata indexes. It keeps the last build of each, and updates it from the diff between the old
 * tree and the new. An edit therefore costs one extraction, and no `collect` if the metadata is the same.
 */

import { LRUCache } from 'lru-cache';
import { once } from '../../../common/once.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import type { DependencyTree } from '../dependencies.js';
import type { BufferedCache } from './buffered-cache.js';
import { IndexEntries } from './index-entries.js';
import type { ContextHost } from './tracked-context.js';
import type { Watchdog } from './watchdog.js';

/** What the indexer needs from the evaluator of a snapshot. */
interface IndexHost extends Pick<ContextHost, 'snapshot' | 'sources' | 'limits'> {
  readonly results: BufferedCache | undefined;
  taskId(name: string, input: unknown): string;
}

export interface IndexResult<Result> {
  result: Result;
  dependencies: DependencyTree;
}

interface BuiltIndex {
  tree: string;
  entries: IndexEntries;
  result: unknown;
  /** The files whose extraction hit a limit, and which are therefore extracted again for the next tree. */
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
    const matching = changes.filter(({ path }) => index.matches(path, options));
    const listSmallBlobs = (): string[] =>
      matching.flatMap(({ file }) => (file && file.size < PREFETCHED_BYTES ? file.hash : []));
    const prefetch = once(async () => trees.blobs.prefetch?.(listSmallBlobs()));
    const entries = await (last?.entries ?? new IndexEntries()).withChanges(
      matching,
      async (path, { hash, size }) => {
        const task = evaluator.taskId(index.name, [path, name]);
        const cached = await readCached(evaluator, task, hash);
        if (cached) return cached;
        this.#watchdog.begin(path);
        let wasRead = false;
        const file = {
          path,
          size,
          read: async () => {
            wasRead = true;
            await prefetch();
            return trees.blobs.read(hash);
          },
          doNotCache: () => void uncached.push(path),
        };
        const json = JSON.stringify(await index.extract(file, options, evaluator.limits));
        // Metadata that comes from the path alone is quicker to work out again than to store.
        if (wasRead && uncached.at(-1) !== path) await writeCached(evaluator, task, hash, json);
        return json;
      },
    );
    this.#watchdog.begin();
    const result =
      entries === last?.entries ? last.result : index.collect(entries.values() as Metadata[], options);
    this.#last.set(name, { tree: root, entries, result, uncached });
    const digest = name.slice(-16) + entries.digest.toString(36);
    return { result: result as Result, dependencies: { index: digest } };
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
