/** Turns an output into a response, by RFC 9110: validators, ranges and content codings. */

import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import parseRange from 'range-parser';
import type { Output } from '../../render/engine/jobs.js';
import { compressed, type Encoding, type Held } from '../../render/engine/output-memory.js';
import type { Press } from '../../render/engine/press.js';
import type { ByteRange } from '../../storage/blobs.js';
import { asBody, streamOf } from '../download.js';
import { keepReady } from './hits.js';
import { isCompressible, mediaTypeOf } from './media-types.js';
import type { Target } from './target.js';

type Content = Extract<Output, { kind: 'file' | 'rendered' }>;
type Headers = Record<string, string>;

interface Description {
  type: string;
  hash: string;
  size: number;
  isCompressible: boolean;
}

const descriptions = new WeakMap<Held, Description>();
const encodings = new LRUCache<string, Encoding | 'identity'>({ max: 100 });

export function respond(
  press: Press,
  target: Target,
  { incoming, outgoing }: HttpBindings,
  held: Held,
  output: Content,
  headers: Headers,
): Response | Promise<Response> {
  const { type, hash, size, isCompressible } = descriptions.get(held) ?? describe(held, output);
  const takesRanges = output.kind === 'file' && held.status === 200;
  const range = takesRanges ? rangeOf(incoming, `"${hash}"`, size) : undefined;
  const encoding = isCompressible && !range ? encodingOf(incoming) : 'identity';

  // §8.8.3: each coding is a representation of its own, with its own strong validator.
  headers.ETag = encoding === 'identity' ? `"${hash}"` : `"${hash}-${encoding}"`;
  if (isCompressible) headers.Vary = 'Accept-Encoding';
  if (takesRanges) headers['Accept-Ranges'] = 'bytes';

  const refusal = held.status === 200 ? failedPrecondition(incoming, headers.ETag) : undefined;
  if (refusal) return new Response(null, { status: refusal, headers });
  if (range === 'unsatisfiable') {
    return new Response(null, { status: 416, headers: { ...headers, 'Content-Range': `bytes */${size}` } });
  }

  headers['Content-Type'] = type;
  if (range) headers['Content-Range'] = `bytes ${range.start}-${range.end}/${size}`;
  const send = (length: number, body: () => BodyInit): Response => {
    headers['Content-Length'] = String(length);
    return new Response(incoming.method === 'HEAD' ? null : body(), {
      status: range ? 206 : held.status,
      headers,
    });
  };
  const sendBytes = (bytes: Buffer): Response => {
    const response = send(bytes.length, () => asBody(bytes));
    keepReady(held, target, incoming, encodingOf(incoming), headers, bytes);
    return response;
  };

  if (!held.body) {
    const chunks = press.storage.trees.blobs.stream(
      (output as Extract<Content, { kind: 'file' }>).blob,
      range,
    );
    const length = range ? range.end - range.start + 1 : size;
    return send(length, () => streamOf(chunks[Symbol.asyncIterator](), outgoing, press));
  }
  if (range) return sendBytes(held.body.subarray(range.start, range.end + 1));
  if (encoding === 'identity') return sendBytes(held.body);
  headers['Content-Encoding'] = encoding;
  const bytes = compressed(held, held.body, encoding);
  return bytes instanceof Promise ? bytes.then(sendBytes) : sendBytes(bytes);
}

function describe(held: Held, output: Content): Description {
  const { hash, size } =
    output.kind === 'file' ? output.blob : { hash: output.hash, size: output.body.length };
  const type = mediaTypeOf(output, held.body);
  const description = {
    type,
    size,
    hash: hash.slice(0, 32),
    isCompressible: !!held.body && size > 128 && isCompressible(type),
  };
  descriptions.set(held, description);
  return description;
}

export function encodingOf({ headers }: IncomingMessage): Encoding | 'identity' {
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
function failedPrecondition({ headers }: IncomingMessage, etag: string): 304 | 412 | undefined {
  const lists = (header: string, ...tags: string[]): boolean =>
    header.split(',').some((tag) => tag.trim() === '*' || tags.includes(tag.trim()));
  if (headers['if-match'] && !lists(headers['if-match'], etag)) return 412;
  return headers['if-none-match'] && lists(headers['if-none-match'], etag, `W/${etag}`) ? 304 : undefined;
}

/** §14.2 lets a server ignore a Range. We do for a malformed one, and for several that cannot be joined. */
function rangeOf(
  { headers, method }: IncomingMessage,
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
