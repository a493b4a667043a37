import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { Answer } from './jobs.js';

export type Encoding = 'br' | 'gzip';

/** An answer as it is held in memory, with the forms of its body that readers have asked for. */
export interface Held extends Answer {
  key: string;
  /** Absent for a static file that is too large to hold, and streams from the store. */
  body?: Buffer;
  compressed: Partial<Record<Encoding, Buffer | Promise<Buffer>>>;
}

const COMPRESS: Record<Encoding, (body: Buffer) => Promise<Buffer>> = {
  br: (body) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: (body) => promisify(gzip)(body),
};

const OVERHEAD = 1024;

/** The bounded in-memory cache. Keys begin with a view's id, so no entry ever goes stale. */
export class OutputMemory {
  readonly #held: LRUCache<string, Held>;

  constructor(maxBytes: number) {
    this.#held = new LRUCache({
      maxSize: maxBytes,
      // Half as much again leaves room for the compressed forms.
      sizeCalculation: ({ body, key }) => OVERHEAD + key.length + Math.ceil((body?.length ?? 0) * 1.5),
    });
  }

  get(key: string): Held | undefined {
    return this.#held.get(key);
  }

  keep(held: Held): void {
    this.#held.set(held.key, held);
  }
}

/** Compresses once, off the serving thread; after that, the result is there without waiting. */
export function compressed(held: Held, body: Buffer, encoding: Encoding): Buffer | Promise<Buffer> {
  held.compressed[encoding] ??= COMPRESS[encoding](body).then((result) => {
    held.compressed[encoding] = unshared(result);
    return result;
  });
  return held.compressed[encoding];
}

/** A copy that does not keep a larger buffer alive for as long as it is cached. */
export function unshared(buffer: Buffer): Buffer {
  return buffer.length === buffer.buffer.byteLength ? buffer : Buffer.from(new Uint8Array(buffer).buffer);
}
