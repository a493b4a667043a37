import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Evaluator } from '#lazypress/render/engine/worker/evaluator';
import { Indexer } from '#lazypress/render/engine/worker/indexer';
import { StoredTree } from '#lazypress/render/engine/worker/stored-tree';
import { RowBlobWriter } from '#lazypress/storage/blob-rows';
import { sqliteBlobTable } from '#lazypress/storage/sqlite/blobs';
import { openDatabase } from '#lazypress/storage/sqlite/database';
import { Trees } from '#lazypress/storage/tree/trees';
import { fileEntry, TreeWriter } from '#lazypress/storage/tree/writer';
import { folderOf } from '../../support/archives.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

/** Absent, a page, or a folder of pages on either side of the size at which folders are split. */
const place = (name) =>
  fc
    .record({ count: fc.constantFrom(-1, 0, 3, 64, 65, 150), first: fc.nat(2), step: fc.constantFrom(1, 7) })
    .map(({ count, first, step }) =>
      count < 0
        ? [[`${name}.md`, first]]
        : Array.from({ length: count }, (_, i) => [`${name}.md/p${first + i}.md`, i % step]),
    );

it('knows every page and its date, however the tree differs from the one before', async () => {
  const versions = fc.array(fc.tuple(place('a'), place('b/c')), { minLength: 30, maxLength: 30 });
  const property = fc.asyncProperty(versions, async (all) => {
    for (const pages of all.map((places) => [['always.md', 0], ...places.flat()])) {
      const dated = pages.map(([path, year]) => [path, `---\ndate: 200${year}-01-01\n---\n`]);
      const site = await client.publish(Object.fromEntries(dated), { name: 'shifting' });
      const listed = (await site.text('/sitemap.xml')).matchAll(/test\/([^<]+)\/<\/loc>\s*<lastmod>200(\d)/g);
      expect(Array.from(listed, ([, url, year]) => [`${url}.md`, Number(year)])).toEqual(
        pages.toSorted(([a], [b]) => (a < b ? -1 : 1)),
      );
    }
  });
  await fc.assert(property, { seed: 20261220, numRuns: 2, endOnFailure: true });
});

it('works out only what changed, and starts over if the tree that it knew is gone', async () => {
  const surveyor = new Indexer({ enter() {}, leave() {}, renew() {} }, 1e6);
  const newStore = () =>
    new RowBlobWriter(sqliteBlobTable(openDatabase(`${folderOf()}/blobs.db`, 'scratch')));
  async function survey(blobs, files) {
    const folder = new Map();
    for (const [name, text] of Object.entries(files))
      folder.set(name, fileEntry(await blobs.write([Buffer.from(text)])));
    const sources = new StoredTree(new Trees(blobs), await new TreeWriter(blobs).write(folder));
    const read = [];
    const lengths = {
      name: 'lengths',
      matches: () => true,
      extract: async ({ path, size }) => read.push(path) && size,
      collect: (sizes) => sizes,
    };
    return {
      result: (
        await surveyor.run(new Evaluator({ snapshot: { site: 's' }, sources, limits: {} }), lengths, null)
      ).result,
      read,
    };
  }

  const blobs = newStore();
  const first = await survey(blobs, { a: 'x', b: 'yy' });
  const sameFacts = await survey(blobs, { a: 'z', b: 'yy' });
  expect(sameFacts.read).toEqual(['a']);
  expect(sameFacts.result).toBe(first.result);
  expect(await survey(blobs, { b: 'yy', c: 'www' })).toEqual({ result: [2, 3], read: ['c'] });
  expect(await survey(newStore(), { b: 'yy' })).toEqual({ result: [2], read: ['b'] });
});
