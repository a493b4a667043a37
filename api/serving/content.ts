/** Turns an output into a response, by RFC 9110: validators, ranges and content codings. */

import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import parseRange from 'range-parser';
import type { SiteReader } from '../../hosting/sites/site-reader.js';
import type { ContentOutput } from '../../render/engine/jobs.js';
import type { CachedResponse, Encoding } from '../../render/engine/response-cache.js';
import { compress } from '../../render/engine/response-cache.js';
import type { ByteRange } from '../../storage/blobs.js';
import type { Reply } from '../http/reply.js';
import { hasHashInName, isCompressible, isFeed, mediaType, storedEncoding } from './media-types.js';

type Asked = Pick<IncomingMessage, 'method' | 'headers'>;

const MIN_COMPRESSED_BYTES = 128;
const encodings = new LRUCache<string, Encoding | 'identity'>({ max: 100 });

/** The reply for an output that has a body. It adds to `headers`. */
export async function contentReply(
  request: Asked,
  response: CachedResponse,
  output: ContentOutput,
  headers: Record<string, string>,
  reader: Pick<SiteReader, 'streamBlob'>,
): Promise<Reply> {
  const { hash, size } =
    output.kind === 'file' ? output.blob : { hash: output.hash, size: output.body.length };
  const tag = hash.slice(0, 32);
  response.mediaType ??= mediaType(output, response.body);
  Object.assign(headers, storedEncoding(output.name, output.kind === 'file'));
  if (output.kind === 'rendered' && hasHashInName(output.name))
    headers['Cache-Control'] = 'public, max-age=31536000, immutable';
  if (isFeed(output.name))
    Object.assign(headers, { 'Access-Control-Allow-Origin': '*', 'Access-Control-Expose-Headers': 'ETag' });
  const canCompress =
    !!response.body &&
    !headers['Content-Encoding'] &&
    size > MIN_COMPRESSED_BYTES &&
    isCompressible(response.mediaType);
  const takesRanges = output.kind === 'file' && response.status === 200;
  const range = takesRanges ? requestedRange(request, `"${tag}"`, size) : undefined;
  const encoding = canCompress && !range ? negotiateEncoding(request) : 'identity';

  // §8.8.3: each coding is a representation of its own, with its own strong validator.
  headers.ETag = encoding === 'identity' ? `"${tag}"` : `"${tag}-${encoding}"`;
  if (canCompress) headers.Vary = 'Accept-Encoding';
  if (takesRanges) headers['Accept-Ranges'] = 'bytes';

  const failed = response.status === 200 ? failedPrecondition(request, headers.ETag) : undefined;
  if (failed) return { status: failed, headers };
  if (range === 'unsatisfiable')
    return { status: 416, headers: { ...headers, 'Content-Range': `bytes */${size}` } };

  headers['Content-Type'] = response.mediaType;
  if (range) headers['Content-Range'] = `bytes ${range.start}-${range.end}/${size}`;
  if (encoding !== 'identity') headers['Content-Encoding'] = encoding;
  let bytes = range ? response.body?.subarray(range.start, range.end + 1) : response.body;
  if (bytes && encoding !== 'identity') bytes = await compress(response, bytes, encoding);
  headers['Content-Length'] = String(bytes?.length ?? (range ? range.end - range.start + 1 : size));

  const status = range ? 206 : response.status;
  if (request.method === 'HEAD') return { status, headers };
  return {
    status,
    headers,
    body:
      !bytes && output.kind === 'file'
        ? reader.streamBlob(response.snapshot.tree, output.blob, range)
        : bytes,
  };
}

export function negotiateEncoding({ headers }: Asked): Encoding | 'identity' {
  const accepted = headers['accept-encoding'];
  if (!accepted) return 'identity';
  let encoding = encodings.get(accepted);
  if (!encoding) {
    const acceptable = new Negotiator({ headers }).encodings(['br', 'gzip', 'identity']);
    // Browsers list gzip first, but without weights that is no preference, and brotli is smaller.
    const prefersBrotli = acceptable.includes('br') && !accepted.includes('q=');
    encoding = prefersBrotli ? 'br' : ((acceptable[0] ?? 'identity') as Encoding | 'identity');
    encodings.set(accepted, encoding);
  }
  return encoding;
}

/** §13.2.2. If-Match compares strongly, and If-None-Match weakly. */
function failedPrecondition({ headers }: Asked, etag: string): 304 | 412 | undefined {
  const lists = (header: string, ...tags: string[]): boolean =>
    header.split(',').some((tag) => tag.trim() === '*' || tags.includes(tag.trim()));
  if (headers['if-match'] && !lists(headers['if-match'], etag)) return 412;
  return headers['if-none-match'] && lists(headers['if-none-match'], etag, `W/${etag}`) ? 304 : undefined;
}

/**
 * The byte range to send. §14.2 lets a server ignore `Range`, so malformed and multiple ranges get the whole
 * file.
 */
function requestedRange(
  { headers, method }: Asked,
  etag: string,
  size: number,
): ByteRange | 'unsatisfiable' | undefined {
  if (method !== 'GET' || !headers.range?.startsWith('bytes=') || (headers['if-range'] ?? etag) !== etag)
    return undefined;
  // §14.1.2: a suffix longer than the file means all of it.
  const range = headers.range.replace(
    /^bytes=-(\d+)$/,
    (_, length) => `bytes=-${Math.min(Number(length), size)}`,
  );
  const ranges = parseRange(size, range, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
