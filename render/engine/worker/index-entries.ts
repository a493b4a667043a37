import { isDeepStrictEqual } from 'node:util';
import { bisect } from '../../../common/bisect.js';
import { sha256 } from '../../../common/hash.js';
import type { FileChange, FileEntry } from '../../../storage/tree/trees.js';

interface IndexEntry {
  path: string;
  metadata: unknown;
  digest: bigint;
  bytes: number;
}

/** The metadata of one tree's files, in path order. Immutable. */
export class IndexEntries {
  /** The size of the metadata as JSON. */
  readonly bytes: number;
  /** The XOR of the entries' hashes, so equal metadata has an equal digest whatever edits led to it. */
  readonly digest: bigint;
  readonly #all: IndexEntry[];

  constructor(all: IndexEntry[] = [], bytes = 0, digest = 0n) {
    this.digest = digest;
    this.#all = all;
    this.bytes = bytes;
  }

  values(): unknown[] {
    return this.#all.map(({ metadata }) => metadata);
  }

  /** The entries after these file changes: this same object if no metadata differs. `extract` returns JSON. */
  async withChanges(
    changes: FileChange[],
    extract: (path: string, file: FileEntry) => Promise<string>,
  ): Promise<IndexEntries> {
    const all: IndexEntry[] = [];
    let { bytes, digest } = this;
    let next = 0;
    const keepUpTo = (end: number): void => {
      while (next < end) all.push(this.#all[next++] as IndexEntry);
    };

    for (const { path, file } of changes.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
      const json = file && (await extract(path, file));
      const found = json ? toEntry(path, json) : undefined;
      const at = bisect(this.#all, (each) => each.path < path);
      const old = this.#all[at]?.path === path ? this.#all[at] : undefined;
      if (old && isDeepStrictEqual(found, old)) continue;
      keepUpTo(at);
      if (old) next++;
      if (found) all.push(found);
      digest ^= (found?.digest ?? 0n) ^ (old?.digest ?? 0n);
      bytes += (found?.bytes ?? 0) - (old?.bytes ?? 0);
    }
    if (next === 0 && all.length === 0) return this;
    keepUpTo(this.#all.length);
    return new IndexEntries(all, bytes, digest);
  }
}

function toEntry(path: string, json: string): IndexEntry {
  const hash = sha256(`${path}\0${json}`).slice(0, 32);
  return { path, metadata: JSON.parse(json), bytes: json.length, digest: BigInt(`0x${hash}`) };
}
