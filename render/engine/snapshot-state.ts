/** What the main thread has learned about one snapshot, which spares it questions to workers. */

import { getOrAdd } from '../../common/once.js';
import type { Trees } from '../../storage/tree/trees.js';
import type { Basis } from './basis.js';
import type { MissingPaths } from './missing-paths.js';
import type { CachedResponse } from './response-cache.js';
import type { Snapshot } from './snapshot.js';

export class SnapshotState {
  /** The digests of its indexes, as workers have told them. */
  readonly indexes = new Set<string>();
  missing: MissingPaths | undefined;
  catchAlls = 0;
  readonly #snapshot: Snapshot;
  #askedIndexes: Promise<string[]> | undefined;
  readonly #comparisons = new Map<string, Promise<void>>();
  /** By an earlier snapshot's id, the files that have been edited since, if nothing else has changed. */
  readonly #edits = new Map<string, Set<string>>();

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
  }

  compareWith(earlier: Snapshot, trees: Trees): Promise<void> {
    return getOrAdd(this.#comparisons, earlier.id, async () => {
      const settings = ({ id, tree, clock, ...rest }: Snapshot): string => JSON.stringify(rest);
      if (settings(earlier) !== settings(this.#snapshot)) return;
      // The earlier tree may have been collected.
      const edited = await trees.listEdited(earlier.tree, this.#snapshot.tree).catch(() => undefined);
      if (edited) this.#edits.set(earlier.id, new Set(edited));
    });
  }

  /** Whether a response for an earlier snapshot is known to be this one's too. */
  keeps(response: CachedResponse): boolean {
    return this.#isUnedited(response) && response.basis.indexes.every((digest) => this.indexes.has(digest));
  }

  /** Asks once, if only its indexes could be against `response`. Every reader after an edit would otherwise take a worker. */
  async learnIndexes(response: CachedResponse, ask: () => Promise<string[]>): Promise<void> {
    if (this.indexes.size > 0 || !this.#isUnedited(response) || this.keeps(response)) return;
    // A failure shows in each reader's own job.
    this.#askedIndexes ??= ask().catch(() => []);
    for (const digest of await this.#askedIndexes) this.indexes.add(digest);
  }

  #isUnedited(response: CachedResponse): response is CachedResponse & { basis: Basis } {
    const { snapshot: earlier, basis } = response;
    const edited = this.#edits.get(earlier.id);
    const { clock } = this.#snapshot;
    if (!basis || !edited || clock < basis.period.from || clock >= basis.period.until) return false;
    return !basis.files.some((file) => edited.has(file));
  }
}
