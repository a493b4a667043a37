import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { tarOf } from '../support/archives.js';
import { useService } from '../support/service.js';

const filled = (size) => Buffer.alloc(size, 'x');
const many = (count, content = '') => Array.from({ length: count }, (_, i) => [`${i}.txt`, content]);

describe('an upload is taken at each limit, and refused just past it', () => {
  const client = useService({
    LAZYPRESS_MAX_UPLOAD_BYTES: '20000',
    LAZYPRESS_MAX_UNPACKED_BYTES: '50000',
    LAZYPRESS_MAX_ENTRIES: '100',
    LAZYPRESS_MAX_FILE_BYTES: '30000',
    LAZYPRESS_MAX_PAGE_BYTES: '1KiB',
  });
  const send = (archive) => client.upload('/sites/limited/revisions?strip=0', archive);
  const packed = async (files) => gzipSync(await tarOf(files));
  // gzip ignores zeros after its end.
  const paddedTo = async (size) => Buffer.concat([await packed({ a: randomBytes(100) })], size);

  it.each([
    ['UPLOAD_BYTES', 413, (over) => paddedTo(20000 + over)],
    ['UNPACKED_BYTES', 413, (over) => packed({ a: filled(25000), b: filled(25000 + over) })],
    ['ENTRIES', 413, (over) => packed(many(100 + over))],
    ['FILE_BYTES', 413, (over) => packed({ a: filled(30000 + over) })],
    ['PAGE_BYTES', 413, (over) => packed({ 'a.md': filled(1024 + over) })],
    ['PATH_BYTES', 422, (over) => packed({ ['é'.repeat(512) + 'x'.repeat(over)]: '' })],
    ['PATH_DEPTH', 422, (over) => packed({ [`${'d/'.repeat(63 + over)}f`]: '' })],
  ])('%s', async (limit, status, archive) => {
    const taken = await send(await archive(0)).expect(201);
    expect((await send(await archive(1)).expect(status)).body.detail).toContain(`LAZYPRESS_MAX_${limit}`);
    expect((await client.api('GET', '/sites/limited')).body.live).toBe(taken.body.id);
  });

  it('also when it is one file, or a document', async () => {
    const site = await client.publish({ 'a.txt': '' });
    await site.write('a.md', filled(1024));
    await site.api('PUT', '/files/a.md').send(filled(1025)).expect(413);
    await client.document('a.md', filled(1024)).expect(200);
    await client.document('a.md', filled(1025)).expect(413);
  });
});
