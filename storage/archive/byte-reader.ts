export const UNEXPECTED_END = 'unexpected end of data';

/** Reads exact numbers of bytes from a stream of chunks. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #rest: Buffer = Buffer.alloc(0);
  /** How many bytes have been taken. */
  position = 0;

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Yields the next `count` bytes, and throws if the stream ends first. */
  async *take(count: number): AsyncGenerator<Buffer> {
    for (const end = this.position + count; this.position < end; ) {
      if (this.#rest.length === 0) {
        const { done, value } = await this.#chunks.next();
        if (done) throw new Error(UNEXPECTED_END);
        this.#rest = value;
      }
      const piece = this.#rest.subarray(0, end - this.position);
      this.#rest = this.#rest.subarray(piece.length);
      this.position += piece.length;
      yield piece;
    }
  }

  async read(count: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.take(count)) pieces.push(piece);
    return pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces);
  }

  async skipTo(position: number): Promise<void> {
    for await (const _ of this.take(position - this.position));
  }

  /** Reads to the end, so that the stream's own checks run. */
  async drain(): Promise<void> {
    while (!(await this.#chunks.next()).done);
  }
}
