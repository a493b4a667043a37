/** Blobs as rows of a table. One of more than a part's size is a row that lists its parts, so that it can stream. */

import { createHash } from 'node:crypto';
import { sha256 } from '../common/hash.js';
import { MiB } from '../common/limits.js';
import { Problem } from '../common/problem.js';
import type { BlobReader, BlobRef, BlobWriter, ByteRange } from './blobs.js';

/** Part of the stored format: every part of a large blob but its last has this size. */
const PART_BYTES = MiB;
const MIN_BATCH = 4 * MiB;
const MAX_BATCH = 32 * MiB;
/** The estimated size of a row, besides its data. */
const ROW_BYTES = 1024;

export type BlobContent = { data: Buffer; parts: null } | { data: null; parts: string };
export type BlobRow = BlobRef & BlobContent;

export interface BlobRows {
  get(hash: string): BlobContent | undefined | Promise<BlobContent | undefined>;
  prefetch?(hashes: string[]): Promise<void>;
}

export interface BlobTable extends BlobRows {
  /** Leaves alone the rows that are there already. */
  insert(rows: BlobRow[]): Promise<void>;
}

export class RowBlobReader implements BlobReader {
  readonly #rows: BlobRows;

  constructor(rows: BlobRows) {
    this.#rows = rows;
  }

  async read(hash: string): Promise<Buffer> {
    const { data, parts } = await this.#content(hash);
    return data ?? Buffer.concat(await Promise.all(parts.split(' ').map((part) => this.read(part))));
  }

  async *stream(blob: BlobRef, range: ByteRange = { start: 0, end: blob.size - 1 }): AsyncGenerator<Buffer> {
    const content = await this.#content(blob.hash);
    const parts = content.parts?.split(' ') ?? [];
    for (let index = Math.floor(range.start / PART_BYTES); index * PART_BYTES <= range.end; index++) {
      const offset = index * PART_BYTES;
      const part = content.data ?? (await this.read(parts[index] as string));
      yield part.subarray(Math.max(range.start - offset, 0), range.end - offset + 1);
    }
  }

  async prefetch(hashes: string[]): Promise<void> {
    await this.#rows.prefetch?.(hashes);
  }

  async #content(hash: string): Promise<BlobContent> {
    const content = await this.#rows.get(hash);
    if (!content) throw new Problem('internal', `blob ${hash} is missing from the store`);
    return content;
  }
}

export class RowBlobWriter extends RowBlobReader implements BlobWriter {
  readonly #table: BlobTable;
  readonly #batch: Map<string, BlobRow>;
  #batchBytes = 0;
  #totalBytes = 0;

  constructor(table: BlobTable) {
    const batch = new Map<string, BlobRow>();
    super({ get: (hash) => batch.get(hash) ?? table.get(hash) });
    this.#table = table;
    this.#batch = batch;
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
    if (this.#batch.size > 0) await this.#table.insert([...this.#batch.values()]);
    this.#batch.clear();
    this.#batchBytes = 0;
  }

  async #addPart(data: Buffer): Promise<string> {
    const hash = sha256(data);
    await this.#add({ hash, size: data.length, data, parts: null });
    return hash;
  }

  async #add(row: BlobRow): Promise<void> {
    this.#batch.set(row.hash, row);
    const bytes = ROW_BYTES + (row.data?.length ?? 0);
    this.#batchBytes += bytes;
    this.#totalBytes += bytes;
    // Hashes are random, so each commit rewrites much of the index. Batches grow with the import to bound that cost.
    if (this.#batchBytes >= Math.min(MIN_BATCH + this.#totalBytes / 16, MAX_BATCH)) await this.flush();
  }
}
