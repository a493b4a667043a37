import { sha256 } from '../../../common/hash.js';
import type { Diagnostic } from '../../../common/problem.js';
import type { DependencyTree } from '../dependencies.js';
import { type Fingerprint, NO_DEPENDENCIES } from './fingerprint.js';
import type { Read } from './tracked-context.js';

/** How much of the end of each fingerprint goes into the checksum. */
const CHECKED_LENGTH = 16;
const SMALL_INTEGER = 2 ** 30 - 1;

/** What a list of reads comes to in one snapshot. The reads are added in their order. */
export class ReadSummary {
  /** The diagnostics of the rules among the reads. */
  inherited: Diagnostic[] = [];
  readonly dependencies: DependencyTree[] = [];
  #checkpoints = '';
  #text = '';
  #checksum = 0;

  /** The cache key: the checkpoints, and then the hash of all the reads. */
  get key(): string {
    return this.#checkpoints + sha256(this.#text);
  }

  add(read: Read, { hash, diagnostics, dependencies }: Fingerprint): void {
    this.#text += `\0${read}\0${hash}`;
    // The checksum only spares needless work, so it can be a quick one.
    for (let at = Math.max(0, hash.length - CHECKED_LENGTH); at < hash.length; at++)
      this.#checksum = (Math.imul(this.#checksum, 31) + hash.charCodeAt(at)) & SMALL_INTEGER;
    if (dependencies !== NO_DEPENDENCIES) this.dependencies.push(dependencies);
    if (diagnostics.length > 0) this.inherited = this.inherited.concat(diagnostics);
  }

  /**
   * Adds a checksum of the reads so far to the key. Returns whether `storedKey` has the same one in
   * that place, which shows that those reads have not changed.
   */
  addCheckpoint(storedKey = ''): boolean {
    const checkpoint = `${this.#checksum.toString(36)} `;
    const isSame = storedKey.startsWith(checkpoint, this.#checkpoints.length);
    this.#checkpoints += checkpoint;
    return isSame;
  }
}
