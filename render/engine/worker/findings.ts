import { isDeepStrictEqual } from 'node:util';
import { bisect } from '../../../storage/bisect.js';
import type { Change, FileEntry } from '../../../storage/tree.js';

interface Finding {
  path: string;
  fact: unknown;
  bytes: number;
}

/** A survey's facts about one tree, in path order. It never changes. */
export class Findings {
  /** Their length as JSON. */
  readonly bytes: number;
  readonly #all: Finding[];

  constructor(all: Finding[] = [], bytes = 0) {
    this.#all = all;
    this.bytes = bytes;
  }

  facts(): unknown[] {
    return this.#all.map(({ fact }) => fact);
  }

  /** The findings after these changes, which are this very object if no fact differs. `factOf` gives JSON. */
  async revised(
    changes: Change[],
    factOf: (path: string, file: FileEntry) => Promise<string>,
  ): Promise<Findings> {
    const all: Finding[] = [];
    let { bytes } = this;
    let next = 0;
    const keepUpTo = (end: number): void => {
      while (next < end) all.push(this.#all[next++] as Finding);
    };

    for (const { path, file } of changes.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
      const json = file && (await factOf(path, file));
      const found = json ? { path, fact: JSON.parse(json), bytes: json.length } : undefined;
      const at = bisect(this.#all, (each) => each.path < path);
      const old = this.#all[at]?.path === path ? this.#all[at] : undefined;
      if (old && isDeepStrictEqual(found, old)) continue;
      keepUpTo(at);
      if (old) next++;
      if (found) all.push(found);
      bytes += (found?.bytes ?? 0) - (old?.bytes ?? 0);
    }
    if (next === 0 && all.length === 0) return this;
    keepUpTo(this.#all.length);
    return new Findings(all, bytes);
  }
}
