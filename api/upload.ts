import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { enforce, exceeded, type LimitName, type Limits, metered } from '../storage/limits.js';
import { type Place, Problem } from '../storage/problem.js';

/** A request's body, held to a limit. Giving up on it leaves the connection open for the answer. */
export async function* bodyOf(
  request: IncomingMessage,
  limits: Limits,
  limit: LimitName,
  place?: Place,
): AsyncGenerator<Uint8Array> {
  enforce(limits, limit, Number(request.headers['content-length'] ?? 0), place);
  try {
    yield* metered(steady(request.iterator({ destroyOnReturn: false }), limits), limits, limit, place);
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem('bad-request', 'the connection closed before the whole body had arrived');
  }
}

const STEADY_BYTES = 16 * 1024;

/** Gives up on a client that stops or trickles. Only time spent waiting for it counts. */
async function* steady(chunks: AsyncIterator<Buffer>, limits: Limits): AsyncGenerator<Buffer> {
  let [bytes, waited] = [0, 0];
  try {
    for (;;) {
      const started = performance.now();
      const { done, value } = await new Promise<IteratorResult<Buffer>>((resolve, reject) => {
        const timer = setTimeout(() => reject(exceeded(limits, 'stallMs')), limits.stallMs - waited);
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
    // Not awaited: it cannot end while a read is still waiting for the client.
    chunks.return?.().catch(() => {});
  }
}

/** An uploaded archive: the raw body, or the first file of a multipart form. */
export function archiveOf(request: IncomingMessage, limits: Limits): AsyncIterable<Uint8Array> {
  const body = bodyOf(request, limits, 'uploadBytes');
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
