import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { sha256 } from '../../common/hash.js';
import { Problem } from '../../common/problem.js';
import { readRecord, writeRecord } from './record.js';

const hashFile = (file: string): string | undefined =>
  statSync(file, { throwIfNoEntry: false })?.isFile() ? sha256(readFileSync(file)) : undefined;

/** A folder that a site is built into. It may be shared with sources, as kagami's is. */
export class OutputFolder {
  readonly path: string;
  readonly #ownsFolder: boolean;
  readonly #files: Map<string, string>;
  readonly #current = new Set<string>();

  constructor(path: string) {
    const record = readRecord(path);
    this.path = path;
    this.#ownsFolder = record?.ownsFolder ?? (!existsSync(path) || readdirSync(path).length === 0);
    this.#files = new Map(Object.entries(record?.files ?? {}));
  }

  /** Returns whether the file changed. A file that no build wrote is replaced only if `mayReplace`. */
  write(name: string, content: Buffer, mayReplace: boolean): boolean {
    const file = join(this.path, name);
    const hash = sha256(content);
    const present = hashFile(file);
    this.#current.add(name);
    if (present === hash) return false;
    if (present && !this.#files.has(name) && !mayReplace) {
      throw new Problem('conflict', 'build will not overwrite this source; choose another folder with -o', {
        path: file,
      });
    }
    mkdirSync(dirname(file), { recursive: true });
    const temporary = join(dirname(file), `.${hash.slice(0, 16)}.new`);
    writeFileSync(temporary, content);
    renameSync(temporary, file);
    this.#files.set(name, hash);
    return true;
  }

  /** Removes what earlier builds wrote and this one has not, except what has been edited since. */
  prune(): { removed: number; kept: string[] } {
    const result = { removed: 0, kept: [] as string[] };
    for (const [name, hash] of this.#files) {
      if (this.#current.has(name)) continue;
      const file = join(this.path, name);
      const present = hashFile(file);
      this.#files.delete(name);
      if (present === hash && this.#contains(file)) {
        rmSync(file);
        this.#removeEmpty(dirname(file));
        result.removed++;
      } else if (present) result.kept.push(name);
    }
    return result;
  }

  /** Writes the build record. Call it after a failure too. */
  close(): void {
    if (!existsSync(this.path)) return;
    writeRecord(this.path, {
      ownsFolder: this.#ownsFolder,
      files: Object.fromEntries([...this.#files].sort()),
    });
    if (this.#ownsFolder && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  /**
   * Whether a file is really inside the folder. A build record from a repository could point through a
   * symlink.
   */
  #contains(file: string): boolean {
    return realpathSync(file).startsWith(realpathSync(this.path) + sep);
  }

  #removeEmpty(start: string): void {
    for (
      let folder = start;
      folder !== this.path && readdirSync(folder).length === 0;
      folder = dirname(folder)
    )
      rmdirSync(folder);
  }
}
