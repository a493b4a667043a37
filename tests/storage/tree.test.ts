import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { useService } from '../support/service.js';

const client = useService();

const flatFolder = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`f${i}.txt`, `${i}`]));

function query(sql, ...values) {
  const db = new Database(join(client.env.LAZYPRESS_DATA_DIR, 'lazypress.db'), { readonly: true });
  const value = db
    .prepare(sql)
    .pluck()
    .get(...values);
  db.close();
  return value;
}

const treeOf = ({ id }) => query('SELECT tree FROM revisions WHERE id = ?', id);

it('stores a few kilobytes for an edit in a folder of 5,000 files', async () => {
  const site = await client.publish(flatFolder(5000));
  const before = query('SELECT sum(size) FROM blobs');
  await site.write('f42.txt', 'changed');
  expect(query('SELECT sum(size) FROM blobs') - before).toBeLessThan(10_000);
  expect([await site.text('/f42.txt'), await site.text('/f4999.txt')]).toEqual(['changed', '4999']);
});

it('gives equal files the same tree, as a folder grows past a split and shrinks back', async () => {
  const site = await client.publish(flatFolder(64));
  const grown = await site.write('f64.txt', '64');
  expect(treeOf(grown.body)).toBe(treeOf((await client.publish(flatFolder(65))).revision));
  await site.write('deep/er/x.txt', 'x');
  await site.remove('deep/er/x.txt');
  const shrunk = await site.remove('f64.txt');
  expect(treeOf(shrunk.body)).toBe(treeOf(site.revision));
  expect(shrunk.body.files).toBe(64);
});
