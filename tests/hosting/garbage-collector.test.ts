import { randomBytes } from 'node:crypto';
import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderOf, readFolder, tarOf } from '../support/archives.js';
import { eventually, runCli } from '../support/process.js';
import { environment, serviceForTest, TOKEN } from '../support/service.js';
import { query, storeOfFormat, unmigratedStore } from '../support/stores.js';

const EAGER = { LAZYPRESS_KEEP_REVISIONS: '2', LAZYPRESS_COLLECT_MS: '1' };
const holds = (service, text) =>
  query(service.env.LAZYPRESS_DATA_DIR, `SELECT count(*) FROM blobs WHERE data = CAST('${text}' AS BLOB)`) ===
  1;

describe('collection', () => {
  it('keeps the newest revisions and the live one, and removes what only others had', async () => {
    const service = await serviceForTest(EAGER);
    const site = await service.publish({ 'a.txt': 'live' });
    await service.publish({ 'a.txt': 'shared' });
    for (const text of ['dropped', 'shared', 'kept', 'newest'])
      await service.publish({ 'a.txt': text }, { name: site.name, query: '?activate=false' });
    await service
      .upload(`/sites/${site.name}/revisions`, await tarOf({ 'a.txt': 'refused', 'lazypress.yaml': '[' }))
      .expect(422);

    expect((await site.api('GET', '/revisions')).body.items.map(({ live }) => live)).toEqual([
      false,
      false,
      true,
    ]);
    await eventually(() =>
      expect(
        ['live', 'shared', 'kept', 'newest', 'dropped', 'refused'].filter((text) => !holds(service, text)),
      ).toEqual(['dropped', 'refused']),
    );
  });

  it('is safe beside uploads that bring back what it is about to remove', async () => {
    const service = await serviceForTest({ ...EAGER, LAZYPRESS_KEEP_REVISIONS: '1' });
    const versions = [0, 1, 2].map((n) => ({
      large: Buffer.alloc(1_200_000, `${n}`),
      ...Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`f${i}`, `${n} ${i}`])),
    }));
    async function churn(name) {
      for (let round = 0; round < 12; round++) {
        const site = await service.publish(versions[round % 3], { name });
        expect((await site.sources()).f299).toBe(`${round % 3} 299`);
      }
    }
    await Promise.all([churn('one'), churn('two')]);
    await eventually(() => expect(holds(service, '0 0')).toBe(false));
    expect((await runCli(['verify'], { env: service.env })).code).toBe(0);
  });

  it('leaves a revision whole for a download that has begun', async () => {
    const service = await serviceForTest({ ...EAGER, LAZYPRESS_KEEP_REVISIONS: '1' });
    const site = await service.publish({ a: randomBytes(30_000_000), z: 'the last file' });
    const download = await fetch(`${service.origin}/api/v1/sites/${site.name}/source?format=tar`, {
      headers: { Authorization: `Bearer ${TOKEN}` },
    });
    await service.publish({ a: 'marker' }, { name: site.name });
    await service.publish({ a: '' }, { name: site.name });
    await eventually(() => expect(holds(service, 'marker')).toBe(false));
    expect(await download.text()).toContain('the last file');
    await eventually(() => expect(holds(service, 'the last file')).toBe(false));
  });

  it("leaves no byte of a deleted site's in the data folder", async () => {
    const service = await serviceForTest();
    const site = await service.publish({ 'a.md': 'confidential', 'b.bin': randomBytes(5_000_000) });
    await site.api('PATCH').send({ webhookSecret: 'confidential' });
    await site.text('/a/');
    await site.api('DELETE').expect(204);
    await eventually(() => {
      const files = Object.entries(readFolder(service.env.LAZYPRESS_DATA_DIR));
      expect(
        files
          .filter(([, bytes]) => bytes.includes('confidential') || bytes.length > 1_000_000)
          .map(([name]) => name),
      ).toEqual([]);
    });
  });

  it('bounds the cache of outputs, and exports all the same', async () => {
    const service = await serviceForTest({ LAZYPRESS_DISK_CACHE_BYTES: '512KiB' });
    const site = await service.publish(
      Object.fromEntries(Array.from({ length: 120 }, (_, i) => [`${i}.md`, `${i} `.repeat(3000)])),
    );
    expect(await site.export()).toEqual(await site.export());
    expect(
      query(service.env.LAZYPRESS_DATA_DIR, 'SELECT sum(length(body)) FROM results', 'cache.db'),
    ).toBeLessThan(512 * 1024);
  });
});

it('a backup of a running service restores it', async () => {
  const service = await serviceForTest();
  const site = await service.publish({ 'a.md': 'saved' });
  const file = join(folderOf(), 'backup.db');
  const [{ code }] = await Promise.all([
    runCli(['backup', file], { env: service.env }),
    service.publish({ b: randomBytes(20_000_000) }),
  ]);
  expect([code, statSync(file).mode & 0o777]).toEqual([0, 0o600]);
  expect(
    (await runCli(['backup', join(service.env.LAZYPRESS_DATA_DIR, 'lazypress.db')], { env: service.env }))
      .code,
  ).toBe(1);

  const LAZYPRESS_DATA_DIR = folderOf();
  copyFileSync(file, join(LAZYPRESS_DATA_DIR, 'lazypress.db'));
  const restored = await serviceForTest({ LAZYPRESS_DATA_DIR });
  expect(await restored.site(site.name).text('/a/')).toContain('saved');
  expect((await runCli(['verify'], { env: restored.env })).code).toBe(0);
});

it.each([
  [
    "UPDATE blobs SET data = CAST('7?' AS BLOB) WHERE data = CAST('70' AS BLOB)",
    /does not match its hash\n(revision \w+ of kept is not whole.*\n){2}/,
  ],
  ['DELETE FROM blobs WHERE size = 1048576', /does not match its hash/],
])('verify finds the damage of %s', async (sql, report) => {
  const LAZYPRESS_DATA_DIR = storeOfFormat(3);
  query(LAZYPRESS_DATA_DIR, sql);
  expect(await runCli(['verify'], { env: { LAZYPRESS_DATA_DIR } })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(report),
  });
});

describe('a store', () => {
  async function expectWhole(service) {
    const site = service.site('kept');
    const sources = await site.sources();
    expect([Object.keys(sources).length, sources['many/70.txt'], sources['large.bin'].length]).toEqual([
      73,
      '70',
      1048577,
    ]);
    expect(await site.text('/a/')).toContain('New');
    const [, old] = (await site.api('GET', '/revisions')).body.items;
    expect((await site.api('GET', `/files/a.md?revision=${old.id}`)).text).toBe('# Old\n');
    return site;
  }

  it.each([3, 6])('of format %i opens whole', async (format) => {
    const service = await serviceForTest({ LAZYPRESS_DATA_DIR: storeOfFormat(format) });
    const site = await expectWhole(service);
    expect((await site.api('GET', '', 'fixture-deploy-token')).body).toMatchObject({
      baseUrl: 'https://kept.example',
      domains: ['kept.example'],
      default: true,
      git: { url: 'https://git.invalid/kept.git', branch: 'main', directory: 'site', hasToken: true },
      hasWebhookSecret: true,
    });
    expect((await site.api('GET', '/deliveries')).body.items).toMatchObject([
      { source: 'gitlab', status: 'ignored' },
    ]);
  });

  it('of format 1 is migrated, and a damaged cache is begun anew', async () => {
    const LAZYPRESS_DATA_DIR = unmigratedStore();
    writeFileSync(join(LAZYPRESS_DATA_DIR, 'cache.db'), randomBytes(20_000));
    await expectWhole(await serviceForTest({ LAZYPRESS_DATA_DIR }));
  });

  it('from a newer version is refused untouched', async () => {
    const LAZYPRESS_DATA_DIR = storeOfFormat(3);
    query(LAZYPRESS_DATA_DIR, 'PRAGMA user_version = 999');
    const before = readFileSync(join(LAZYPRESS_DATA_DIR, 'lazypress.db'));
    for (const command of ['serve', 'verify']) {
      expect(await runCli([command], { env: environment({ LAZYPRESS_DATA_DIR }) })).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('newer lazypress'),
      });
    }
    expect(readFileSync(join(LAZYPRESS_DATA_DIR, 'lazypress.db')).equals(before)).toBe(true);
  });
});

it('/metrics tells of requests, hits, renders, the queue and the store, to the admin alone', async () => {
  const service = await serviceForTest();
  const site = await service.publish({ 'a.md': 'A' });
  await site.misses(['/a/', '/a/', '/a/', '/a/']);
  await service.request('GET', '/metrics').expect(401);
  await service
    .request('GET', '/metrics')
    .auth((await site.api('POST', '/tokens')).body.token, { type: 'bearer' })
    .expect(403);
  const { text } = await service.request('GET', '/metrics').auth(TOKEN, { type: 'bearer' }).expect(200);
  for (const line of [
    'requests_total{to="site",status="200"} 4',
    'cache_hit_ratio 0.75',
    'render_seconds_count 1',
    'queue_depth 0',
  ]) {
    expect(text).toContain(`\nlazypress_${line}\n`);
  }
  expect(text).toMatch(/store_bytes\{database="sources"\} [1-9]/);
});
