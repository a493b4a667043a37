/** Writes archives. The same files always give the same bytes. */
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { pack } from 'tar-stream';
import { ZipFile } from 'yazl';
import { Problem } from '../../common/problem.js';

export const ARCHIVE_FORMATS = ['tar.gz', 'tar', 'zip'] as const;
export type ArchiveFormat = (typeof ARCHIVE_FORMATS)[number];

/** A folder is an entry without content. */
export interface ArchiveEntry {
  name: string;
  content?: Buffer | { size: number; chunks: AsyncIterable<Uint8Array> };
  executable?: boolean;
}

const CHUNK = 256 * 1024;

const fileMode = ({ content, executable }: ArchiveEntry): number => (executable || !content ? 0o755 : 0o644);

export function packArchive(
  entries: AsyncIterable<ArchiveEntry>,
  format: ArchiveFormat,
): AsyncIterable<Buffer> {
  if (format === 'zip') return packZip(entries);
  return format === 'tar' ? packTar(entries) : gzipped(packTar(entries));
}

/**
 * A tar that is cut between two entries looks complete. So no chunk but the last ends on a block boundary,
 * and a failed export is always visibly truncated.
 */
async function* packTar(entries: AsyncIterable<ArchiveEntry>): AsyncGenerator<Buffer> {
  const tar = pack({ highWaterMark: CHUNK });
  async function fill(): Promise<void> {
    for await (const entry of entries) {
      const { name, content } = entry;
      const header = { name, mode: fileMode(entry), mtime: new Date(Date.UTC(2000, 0, 1)) };
      await new Promise<void>((resolve, reject) => {
        const done = (error?: Error | null): void => (error ? reject(error) : resolve());
        if (!content) tar.entry({ ...header, name: `${name}/`, type: 'directory' }, done);
        else if (Buffer.isBuffer(content)) tar.entry(header, content, done);
        else {
          const sink = tar.entry({ ...header, size: content.size }, done);
          pipeline(content.chunks, sink as unknown as NodeJS.WritableStream).catch(reject);
        }
      });
    }
    tar.finalize();
  }
  fill().catch((error: Error) => tar.destroy(error));

  let pending: Buffer[] = [];
  let size = 0;
  let sent = 0;
  for await (const chunk of tar as AsyncIterable<Buffer>) {
    pending.push(chunk);
    size += chunk.length;
    if (size < CHUNK) continue;
    const joined = Buffer.concat(pending, size);
    const cut = (sent + size) % 512 === 0 ? size - 1 : size;
    yield joined.subarray(0, cut);
    pending = [joined.subarray(cut)];
    sent += cut;
    size -= cut;
    // Yields to the event loop: cached entries never wait, and would otherwise block other requests.
    await setImmediate();
  }
  yield Buffer.concat(pending, size);
}

function gzipped(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const gzip = createGzip({ chunkSize: CHUNK });
  pipeline(chunks, gzip).catch(() => {}); // The same error reaches whoever reads from gzip.
  return gzip;
}

async function* packZip(entries: AsyncIterable<ArchiveEntry>): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const stopped = new AbortController();
  zip.on('error', (error) => output.destroy(error));

  async function fill(): Promise<void> {
    for await (const entry of entries) {
      const { name, content } = entry;
      if (/^[a-z]:|\\/i.test(name)) {
        throw new Problem('invalid', 'a zip would take this name for a path of Windows; ask for a tar', {
          path: name,
        });
      }
      // Zip's times are local, so this one reads the same in every time zone.
      const options = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
      if (!content) {
        zip.addEmptyDirectory(name, options);
        continue;
      }
      const source = Readable.from(Buffer.isBuffer(content) ? [content] : content.chunks, {
        objectMode: false,
      });
      zip.addReadStream(source, name, { ...options, mode: 0o100000 | fileMode(entry) });
      await finished(source, { signal: stopped.signal });
      if (output.readableLength > CHUNK) await once(output, 'data', { signal: stopped.signal });
    }
    zip.end();
  }
  fill().catch((error: Error) => output.destroy(error));
  try {
    yield* output;
  } finally {
    stopped.abort();
  }
}
