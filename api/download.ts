import type { ServerResponse } from 'node:http';
import { type ArchiveEntry, type ArchiveFormat, packArchive } from '../render/engine/pack.js';
import type { Press } from '../render/engine/press.js';
import { MiB } from '../storage/limits.js';
import { Problem } from '../storage/problem.js';

export const ARCHIVE_TYPES: Record<ArchiveFormat, string> = {
  'tar.gz': 'application/gzip',
  tar: 'application/x-tar',
  zip: 'application/zip',
};

/** Until this much is ready, a failure can still be told as a proper error. */
const HELD_BACK = 2 * MiB;

/** A reader takes up to a MiB between two signs of life, so it is given longer than a sender. */
const READER_PATIENCE = 5;

export interface Download {
  name: string;
  format: ArchiveFormat;
  entries: AsyncIterable<ArchiveEntry>;
  headers?: Record<string, string>;
}

export async function archiveResponse(
  download: Download,
  outgoing: ServerResponse,
  press: Press,
): Promise<Response> {
  const { name, format, entries } = download;
  const chunks = packArchive(entries, format)[Symbol.asyncIterator]();
  const headers = {
    'Content-Type': ARCHIVE_TYPES[format],
    'Content-Disposition': `attachment; filename="${name}.${format}"`,
    ...download.headers,
  };
  const ready: Buffer[] = [];
  for (let size = 0; size < HELD_BACK; ) {
    const { done, value } = await chunks.next();
    if (done) return new Response(Buffer.concat(ready), { headers });
    ready.push(value);
    size += value.length;
  }
  return new Response(streamOf(chunks, outgoing, press, ready), { headers });
}

/** A response body. If its source fails or its reader stops, the connection is cut, so that it never looks whole. */
export function streamOf(
  chunks: AsyncIterator<Buffer>,
  outgoing: ServerResponse,
  { log, limits }: Press,
  ready: Buffer[] = [],
): ReadableStream<Uint8Array> {
  let stall: NodeJS.Timeout | undefined;
  whenClosed(outgoing, () => {
    clearTimeout(stall);
    return chunks.return?.();
  });
  return new ReadableStream({
    async pull(controller) {
      clearTimeout(stall);
      try {
        const chunk = ready.shift() ?? ((await chunks.next()).value as Buffer | undefined);
        if (chunk) controller.enqueue(chunk);
        else controller.close();
        stall = chunk && setTimeout(() => outgoing.destroy(), limits.stallMs * READER_PATIENCE).unref();
      } catch (error) {
        if (!outgoing.destroyed) log.error({ cause: Problem.from(error).detail }, 'download failed');
        outgoing.destroy();
      }
    },
  });
}

/** Cleans up once the response is over, however it ended, and even if it already has. */
export function whenClosed(outgoing: ServerResponse, cleanUp: () => Promise<unknown> | undefined): void {
  const run = (): void => void cleanUp()?.catch(() => {});
  if (outgoing.destroyed) run();
  else outgoing.once('close', run);
}

/** Response's types rule out shared memory, which none of our buffers is in. */
export const asBody = (bytes: Buffer): Uint8Array<ArrayBuffer> => bytes as Uint8Array<ArrayBuffer>;
