import { startGit } from './run.js';

/** Streams the contents of many objects from one git process. They must be read in the order given. */
export class ObjectReader {
  readonly #stop = new AbortController();
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #ended: Promise<void>;
  #rest: Buffer = Buffer.alloc(0);

  constructor(folder: string, oids: string[]) {
    const input = oids.map((oid) => `${oid}\n`).join('');
    const { stdout, ended } = startGit(['cat-file', '--batch', '--buffer'], {
      folder,
      input,
      signal: this.#stop.signal,
    });
    this.#chunks = stdout[Symbol.asyncIterator]();
    this.#ended = ended;
  }

  async *read(oid: string, size: number): AsyncGenerator<Buffer> {
    const expected = `${oid} blob ${size}\n`;
    let header = '';
    for await (const chunk of this.#take(expected.length)) header += chunk;
    if (header !== expected) throw new Error(`git has lost the object ${oid}`);
    yield* this.#take(size);
    await this.#take(1).next();
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await this.#chunks.return?.();
    await this.#ended.catch(() => {});
  }

  async *#take(count: number): AsyncGenerator<Buffer> {
    for (let left = count; left > 0; ) {
      if (this.#rest.length === 0) {
        const { done, value } = await this.#chunks.next();
        if (done) {
          await this.#ended;
          throw new Error("git's output is cut short");
        }
        this.#rest = value;
      }
      const piece = this.#rest.subarray(0, left);
      this.#rest = this.#rest.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }
}
