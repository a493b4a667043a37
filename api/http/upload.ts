import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { enforceLimit, type LimitName, type Limits, limitError, limitStream } from '../../common/limits.js';
import { Problem, type SourceLocation } from '../../common/problem.js';

/** A request's body, under a size limit. Abandoning it leaves the connection open for the error response. */
export async function* readBody(
  request: IncomingMessage,
  limits: Limits,
  limit: LimitName,
  location?: SourceLocation,
): AsyncGenerator<Uint8Array> {
  enforceLimit(limits, limit, Number(request.headers['content-length'] ?? 0), location);
  try {
    yield* limitStream(
      withStallTimeout(request.iterator({ destroyOnReturn: false }), limits),
      limits,
      limit,
      location,
    );
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem('bad-request', 'the connection closed before the whole body had arrived');
  }
}

const STEADY_BYTES = 16 * 1024;

/** Gives up on a client that stops or trickles. Only time spent waiting for it counts. */
async function* withStallTimeout(chunks: AsyncIterator<Buffer>, limits: Limits): AsyncGenerator<Buffer> {
  let bytes = 0;
  let waited = 0;
  try {
    for (;;) {
      const started = performance.now();
      const { done, value } = await new Promise<IteratorResult<Buffer>>((resolve, reject) => {
        const timer = setTimeout(() => reject(limitError(limits, 'stallMs')), limits.stallMs - waited);
        chunks
          .next()
          .then(resolve, reject)
          .finally(() => clearTimeout(timer));
      });
      if (done) return;
      [bytes, waited] =
        bytes + value.length >= STEADY_BYTES
          ? [0, 0]
          : [bytes + value.length, waited + performance.now() - started];
      yield value;
    }
  } finally {
    // Not awaited: `return()` cannot finish while a read is still waiting for the client.
    chunks.return?.().catch(() => {});
  }
}

/** An uploaded archive: the raw body, or the first file of a multipart form. */
export function readArchiveBody(request: IncomingMessage, limits: Limits): AsyncIterable<Uint8Array> {
  const body = readBody(request, limits, 'uploadBytes');
  return /^multipart\/form-data\b/i.test(request.headers['content-type'] ?? '')
    ? firstFile(request, body)
    : body;
}

async function* firstFile(
  request: IncomingMessage,
  body: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const source = Readable.from(body);
  try {
    const form = new Busboy({ headers: request.headers as BusboyHeaders, limits: { files: 1, fields: 0 } });
    let file: Readable | undefined;
    const arrived = new Promise((resolve) => {
      form.on('file', (_field, stream) => {
        file = stream.on('error', () => {});
        resolve(undefined);
      });
    });
    const parsed = pipeline(source, form);
    parsed.catch((error: Error) => file?.destroy(error));
    await Promise.race([arrived, parsed]);
    if (!file) throw new Problem('bad-request', 'the multipart form has no file field');
    yield* file;
    await parsed;
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem(
      'bad-request',
      `the multipart form is cut short or malformed: ${(error as Error).message}`,
    );
  } finally {
    source.destroy();
  }
}
