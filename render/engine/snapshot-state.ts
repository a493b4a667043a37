/** What the main thread has learned about one snapshot, so that it need not ask workers again. */

import { getOrAdd } from '../../common/once.js';
import type { Trees } from '../../storage/tree/trees.js';
import type { Dependencies } from './dependencies.js';
import type { MissingPaths } from './missing-paths.js';
import type { CachedResponse } from './response-cache.js';
import type { Snapshot } from './snapshot.js';

export class SnapshotState {
  /** The digests of the snapshot's metadata indexes, as far as workers have reported them. */
  readonly indexes = new Set<string>();
  missing: MissingPaths | undefined;
  catchAllCount = 0;
  readonly snapshot: Snapshot;
  #askedIndexes: Promise<string[]> | undefined;
  readonly #comparisons = new Map<string, Promise<void>>();
  /** The files edited since each earlier snapshot, by its id. It has no entry if names or settings have changed too. */
  readonly #edits = new Map<string, Set<string>>();

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  compareWith(earlier: Snapshot, trees: Trees): Promise<void> {
    return getOrAdd(this.#comparisons, earlier.id, async () => {
      const settings = ({ id, tree, clock, ...rest }: Snapshot): string => JSON.stringify(rest);
      if (settings(earlier) !== settings(this.snapshot)) return;
      // The earlier tree may have been collected.
      const edited = await trees.listEdited(earlier.tree, this.snapshot.tree).catch(() => undefined);
      if (edited) this.#edits.set(earlier.id, new Set(edited));
    });
  }

  /** Whether a response that was cached for an earlier snapshot is known to be right for this one. */
  canReuse(response: CachedResponse): boolean {
    if (!this.#isUnedited(response)) return false;
    return response.dependencies.indexes.every((digest) => this.indexes.has(digest));
  }

  /** If none of the response's files changed, asks a worker (once per snapshot) whether page metadata did. */
  async loadIndexDigests(response: CachedResponse, ask: () => Promise<string[]>): Promise<void> {
    if (this.indexes.size > 0 || !this.#isUnedited(response) || this.canReuse(response)) return;
    // A failure is ignored here, because each reader's own job will report it.
    this.#askedIndexes ??= ask().catch(() => []);
    for (const digest of await this.#askedIndexes) this.indexes.add(digest);
  }

  #isUnedited(response: CachedResponse): response is CachedResponse & { dependencies: Dependencies } {
    const { snapshot: earlier, dependencies } = response;
    const edited = this.#edits.get(earlier.id);
    if (!dependencies || !edited) return false;
    const { files, period } = dependencies;
    const { clock } = this.snapshot;
    return clock >= period.from && clock < period.until && !files.some((file) => edited.has(file));
  }
}
