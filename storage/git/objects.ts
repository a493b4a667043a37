import type { Readable } from 'node:stream';
import { ByteReader } from '../archive/byte-reader.js';
import { startGit } from './run.js';

/** Streams the contents of many objects from one git process. They must be read in the order given. */
export class ObjectReader {
  readonly #stop = new AbortController();
  readonly #stdout: Readable;
  readonly #reader: ByteReader;
  readonly #ended: Promise<void>;

  constructor(folder: string, oids: string[]) {
    const input = oids.map((oid) => `${oid}\n`).join('');
    const { stdout, ended } = startGit(['cat-file', '--batch', '--buffer'], {
      folder,
      input,
      signal: this.#stop.signal,
    });
    this.#stdout = stdout;
    this.#reader = new ByteReader(stdout);
    this.#ended = ended;
  }

  async *read(oid: string, size: number): AsyncGenerator<Buffer> {
    const expected = `${oid} blob ${size}\n`;
    if (String(await this.#reader.read(expected.length)) !== expected)
      throw new Error(`git has lost the object ${oid}`);
    yield* this.#reader.take(size);
    await this.#reader.read(1);
  }

  async close(): Promise<void> {
    this.#stop.abort();
    this.#stdout.destroy();
    await this.#ended.catch(() => {});
  }
}
