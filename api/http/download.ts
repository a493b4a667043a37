import type { ServerResponse } from 'node:http';
import { onAbort } from '../../common/abort.js';
import type { Limits } from '../../common/limits.js';
import { MiB } from '../../common/limits.js';
import type { Log } from '../../common/log.js';
import { Problem } from '../../common/problem.js';
import { type ArchiveEntry, type ArchiveFormat, packArchive } from '../../storage/archive/write.js';

export const ARCHIVE_TYPES: Record<ArchiveFormat, string> = {
  'tar.gz': 'application/gzip',
  tar: 'application/x-tar',
  zip: 'application/zip',
};

/**
 * An archive is buffered up to this size before any header is sent, so that an early failure gets an error
 * response.
 */
const BUFFERED_BYTES = 2 * MiB;

/**
 * A download gets longer than an upload before it counts as stalled: the client may take 1 MiB between two
 * reads.
 */
const READER_STALL_FACTOR = 5;

export interface Download {
  name: string;
  format: ArchiveFormat;
  entries: AsyncIterable<ArchiveEntry>;
  headers?: Record<string, string>;
}

/** Sends bodies that are too large to hold in memory. */
export class Downloads {
  readonly #stallMs: number;
  readonly #log: Log;

  constructor({ limits, log }: { limits: Limits; log: Log }) {
    this.#stallMs = limits.stallMs * READER_STALL_FACTOR;
    this.#log = log;
  }

  async archive(
    { name, format, entries, headers: extra }: Download,
    outgoing: ServerResponse,
  ): Promise<Response> {
    const chunks = packArchive(entries, format)[Symbol.asyncIterator]();
    const headers = {
      'Content-Type': ARCHIVE_TYPES[format],
      'Content-Disposition': `attachment; filename="${name}.${format}"`,
      ...extra,
    };
    const buffered: Buffer[] = [];
    for (let size = 0; size < BUFFERED_BYTES; ) {
      const { done, value } = await chunks.next();
      if (done) return new Response(Buffer.concat(buffered), { headers });
      buffered.push(value);
      size += value.length;
    }
    return new Response(this.openStream({ [Symbol.asyncIterator]: () => chunks }, outgoing, buffered), {
      headers,
    });
  }

  /** A response body. If the source fails or the client stalls, the connection is cut, so the body never looks whole. */
  openStream(
    source: AsyncIterable<Buffer>,
    outgoing: ServerResponse,
    buffered: Buffer[] = [],
  ): ReadableStream<Uint8Array> {
    const chunks = source[Symbol.asyncIterator]();
    let stall: NodeJS.Timeout | undefined;
    onAbort(closeSignal(outgoing), () => {
      clearTimeout(stall);
      chunks.return?.().catch(() => {});
    });
    return new ReadableStream({
      pull: async (controller) => {
        clearTimeout(stall);
        try {
          const chunk = buffered.shift() ?? ((await chunks.next()).value as Buffer | undefined);
          if (chunk) controller.enqueue(chunk);
          else controller.close();
          stall = chunk && setTimeout(() => outgoing.destroy(), this.#stallMs).unref();
        } catch (error) {
          if (!outgoing.destroyed) this.#log.error({ cause: Problem.from(error).detail }, 'download failed');
          outgoing.destroy();
        }
      },
    });
  }
}

/** A signal that aborts when the response is over, however it ended. */
export function closeSignal(outgoing: ServerResponse): AbortSignal {
  if (outgoing.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  outgoing.once('close', () => controller.abort());
  return controller.signal;
}

/** Casts a Buffer for `Response`, whose types rule out shared memory. No buffer here is shared. */
export const asBody = (bytes: Buffer): Uint8Array<ArrayBuffer> => bytes as Uint8Array<ArrayBuffer>;
