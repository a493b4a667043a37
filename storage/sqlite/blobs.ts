import { createHash } from 'node:crypto';
import { sha256 } from '../../common/hash.js';
import { MiB } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import type { BlobReader, BlobRef, BlobWriter, ByteRange } from '../blobs.js';
import type { Connection } from './database.js';
import { SharedReadTransaction } from './read-transaction.js';

/** Part of the stored format: every part of a large blob but its last has this size. */
const PART_BYTES = MiB;
const [MIN_BATCH, MAX_BATCH] = [4 * MiB, 32 * MiB];
/** The estimated size of a row, besides its data. */
const ROW_BYTES = 1024;

type Content = { data: Buffer; parts: null } | { data: null; parts: string };

export class SqliteBlobReader implements BlobReader {
  readonly #select: { get(hash: string): Content | undefined };

  readonly #reads: SharedReadTransaction | undefined;

  constructor(db: Connection) {
    this.#reads = db.readonly ? new SharedReadTransaction(db) : undefined;
    this.#select = db.prepare<[string], Content>('SELECT data, parts FROM blobs WHERE hash = ?');
  }

  async read(hash: string): Promise<Buffer> {
    const { data, parts } = this.content(hash);
    return data ?? Buffer.concat(await Promise.all(parts.split(' ').map((part) => this.read(part))));
  }

  async *stream(blob: BlobRef, range: ByteRange = { start: 0, end: blob.size - 1 }): AsyncGenerator<Buffer> {
    const parts = this.content(blob.hash).parts?.split(' ') ?? [blob.hash];
    for (let index = Math.floor(range.start / PART_BYTES); index * PART_BYTES <= range.end; index++) {
      const offset = index * PART_BYTES;
      const part = await this.read(parts[index] as string);
      yield part.subarray(Math.max(range.start - offset, 0), range.end - offset + 1);
    }
  }

  protected content(hash: string): Content {
    this.#reads?.begin();
    const content = this.#select.get(hash);
    if (!content) throw new Problem('internal', `blob ${hash} is missing from the store`);
    return content;
  }
}

export class SqliteBlobWriter extends SqliteBlobReader implements BlobWriter {
  readonly #db: Connection;
  readonly #batch = new Map<string, BlobRef & Content>();
  #batchBytes = 0;
  #totalBytes = 0;

  constructor(db: Connection) {
    super(db);
    this.#db = db;
  }

  async write(content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<BlobRef> {
    const whole = createHash('sha256');
    const parts: string[] = [];
    let rest: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of content) {
      whole.update(chunk);
      rest.push(chunk);
      size += chunk.length;
      while (size - parts.length * PART_BYTES > PART_BYTES) {
        const joined = Buffer.concat(rest);
        parts.push(await this.#addPart(joined.subarray(0, PART_BYTES)));
        rest = [joined.subarray(PART_BYTES)];
      }
    }
    const blob = { hash: whole.digest('hex'), size };
    const data = Buffer.concat(rest);
    if (parts.length === 0) await this.#add({ ...blob, data, parts: null });
    else await this.#add({ ...blob, data: null, parts: [...parts, await this.#addPart(data)].join(' ') });
    return blob;
  }

  async flush(): Promise<void> {
    const insert = this.#db.prepare(
      'INSERT INTO blobs (hash, size, parts, data) VALUES (@hash, @size, @parts, @data) ON CONFLICT DO NOTHING',
    );
    this.#db
      .transaction(() => {
        for (const row of this.#batch.values()) insert.run(row);
      })
      .immediate();
    this.#batch.clear();
    this.#batchBytes = 0;
  }

  protected override content(hash: string): Content {
    return this.#batch.get(hash) ?? super.content(hash);
  }

  async #addPart(data: Buffer): Promise<string> {
    const hash = sha256(data);
    await this.#add({ hash, size: data.length, data, parts: null });
    return hash;
  }

  async #add(row: BlobRef & Content): Promise<void> {
    this.#batch.set(row.hash, row);
    const bytes = ROW_BYTES + (row.data?.length ?? 0);
    this.#batchBytes += bytes;
    this.#totalBytes += bytes;
    // Hashes are random, so each commit rewrites much of the index. Batches grow with the import to bound that
    // cost.
    if (this.#batchBytes >= Math.min(MIN_BATCH + this.#totalBytes / 16, MAX_BATCH)) await this.flush();
  }
}
