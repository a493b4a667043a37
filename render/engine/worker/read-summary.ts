import { crc32 } from 'node:zlib';
import { sha256 } from '../../../common/hash.js';
import type { Diagnostic } from '../../../common/problem.js';
import type { DependencyTree } from '../dependencies.js';
import { type Fingerprint, NO_DEPENDENCIES } from './fingerprint.js';
import type { Read } from './tracked-context.js';

/** What a list of reads comes to in one snapshot. The reads are added in their order. */
export class ReadSummary {
  /** The diagnostics of the rules among the reads. */
  inherited: Diagnostic[] = [];
  readonly dependencies: DependencyTree[] = [];
  #checkpoints = '';
  #text = '';
  #sinceCheckpoint = '';

  /** The cache key: the checkpoints, and then the hash of all the reads. */
  get key(): string {
    return this.#checkpoints + sha256(this.#text + this.#sinceCheckpoint);
  }

  add(read: Read, { hash, diagnostics, dependencies }: Fingerprint): void {
    this.#sinceCheckpoint += `\0${read}\0${hash}`;
    if (dependencies !== NO_DEPENDENCIES) this.dependencies.push(dependencies);
    if (diagnostics.length > 0) this.inherited = this.inherited.concat(diagnostics);
  }

  /**
   * Adds a checksum of the reads since the last checkpoint to the key. Returns whether `storedKey` has the same one in
   * that place, which shows that those reads have not changed.
   */
  addCheckpoint(storedKey = ''): boolean {
    const checkpoint = `${crc32(this.#sinceCheckpoint).toString(36)} `;
    const isSame = storedKey.startsWith(checkpoint, this.#checkpoints.length);
    this.#checkpoints += checkpoint;
    this.#text += this.#sinceCheckpoint;
    this.#sinceCheckpoint = '';
    return isSame;
  }
}
