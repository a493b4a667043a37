import { randomUUID } from 'node:crypto';
import { createWriteStream, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Worker } from 'node:worker_threads';
import { type Closable, cacheFile, openBlobs, openResultCache, sourcesFile } from './access.js';
import type { BlobReader } from './blobs.js';
import { Problem } from './problem.js';
import { connect } from './remote.js';
import type { ResultCache } from './store.js';
import type { StorageOptions, StorageThread } from './thread.js';
import { Trees } from './tree.js';

const MAX_SPOOLS = 512;

/** An open data folder. Blobs and cached results are read on the caller's thread; all else goes to the storage thread. */
export class Storage {
  readonly options: StorageOptions;
  readonly store: StorageThread;
  readonly trees: Trees;
  readonly results: Pick<ResultCache, 'body'> & Closable;
  #spools = 0;
  readonly #thread: Worker;
  readonly #blobs: BlobReader & Closable;

  private constructor(options: StorageOptions, thread: Worker, store: StorageThread) {
    this.options = options;
    this.store = store;
    this.#thread = thread;
    this.#blobs = openBlobs(sourcesFile(options.dataDir));
    this.trees = new Trees(this.#blobs);
    this.results = openResultCache(options.dataDir, options.cacheBytes);
  }

  static async open({ dataDir, cacheBytes }: StorageOptions): Promise<Storage> {
    const options = { dataDir: resolve(dataDir), cacheBytes };
    await mkdir(options.dataDir, { recursive: true, mode: 0o700 });
    const thread = new Worker(new URL('./thread.js', import.meta.url), { workerData: options, execArgv: [] });
    const store = connect<StorageThread>(thread);
    await store.ping();
    // Whatever is still here was left by a process that was killed.
    await rm(join(options.dataDir, 'tmp'), { recursive: true, force: true });
    return new Storage(options, thread, store);
  }

  /** A new folder for temporary files, which the caller removes. */
  async makeTemporary(): Promise<{ path: string; remove(): Promise<void> }> {
    const path = join(this.options.dataDir, 'tmp', randomUUID());
    await mkdir(path, { recursive: true });
    return { path, remove: () => rm(path, { recursive: true, force: true }) };
  }

  /** Streams a request body to a file for as long as `use` runs: a slow client then holds up nothing. */
  async spool<T>(body: AsyncIterable<Uint8Array>, use: (file: string) => Promise<T>): Promise<T> {
    if (this.#spools >= MAX_SPOOLS) throw new Problem('busy', 'too many uploads are under way');
    this.#spools++;
    let folder: Awaited<ReturnType<Storage['makeTemporary']>> | undefined;
    try {
      folder = await this.makeTemporary();
      const file = join(folder.path, 'upload');
      await pipeline(body, createWriteStream(file, { highWaterMark: 1024 * 1024 }));
      return await use(file);
    } finally {
      this.#spools--;
      await folder?.remove();
    }
  }

  /** Bytes on disk. */
  sizes(): { sources: number; cache: number } {
    const sizeOf = (file: string): number =>
      [file, `${file}-wal`].reduce(
        (sum, each) => sum + (statSync(each, { throwIfNoEntry: false })?.size ?? 0),
        0,
      );
    return {
      sources: sizeOf(sourcesFile(this.options.dataDir)),
      cache: sizeOf(cacheFile(this.options.dataDir)),
    };
  }

  async close(): Promise<void> {
    this.#blobs.close();
    this.results.close();
    await this.store.close();
    await this.#thread.terminate();
  }
}
