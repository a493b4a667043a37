import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { SiteResponse } from './jobs.js';
import type { Snapshot } from './snapshot.js';

export type Encoding = 'br' | 'gzip';

/** A response with its bytes in memory, and the forms of it that readers have asked for. */
export interface CachedResponse extends SiteResponse {
  /** Absent for a static file that is too large to cache, which streams from the store. */
  body?: Buffer;
  /** The last snapshot for which the response is known to be right. */
  snapshot: Snapshot;
  mediaType?: string;
  compressed: Partial<Record<Encoding, Buffer | Promise<Buffer>>>;
  /** Replies that the HTTP layer has built from this response and can send again, by its own variant key. */
  prepared: Map<string, { whole: PreparedReply; notModified?: PreparedReply }>;
}

interface PreparedReply {
  status: number;
  headers: Record<string, string>;
  body?: Buffer | AsyncIterable<Buffer>;
}

const COMPRESS: Record<Encoding, (body: Buffer) => Promise<Buffer>> = {
  br: (body) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: (body) => promisify(gzip)(body),
};

const OVERHEAD = 1024;

/** The in-memory LRU cache of responses. An entry may be used only for the snapshot that it names. */
export class ResponseCache extends LRUCache<string, CachedResponse> {
  constructor(maxBytes: number) {
    super({
      maxSize: maxBytes,
      // The extra half leaves room for the compressed forms.
      sizeCalculation: ({ body }, key) => OVERHEAD + key.length + Math.ceil((body?.length ?? 0) * 1.5),
    });
  }
}

/** Compresses a response's body once per encoding, in the thread pool. Later calls return synchronously. */
export function compress(
  { compressed }: CachedResponse,
  body: Buffer,
  encoding: Encoding,
): Buffer | Promise<Buffer> {
  compressed[encoding] ??= COMPRESS[encoding](body).then((result) => {
    compressed[encoding] = unshared(result);
    return result;
  });
  return compressed[encoding];
}

/** Copies a slice out of its larger backing buffer, which caching the slice would keep alive. */
export function unshared(buffer: Buffer): Buffer {
  return buffer.length === buffer.buffer.byteLength ? buffer : Buffer.from(new Uint8Array(buffer).buffer);
}
