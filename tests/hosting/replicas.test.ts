import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PASSWORD } from '#lazypress/scripts/postgres';
import { folderOf } from '../support/archives.js';
import { imageConfig, startNginx } from '../support/nginx.js';
import { eventually, runCli, spawnService, workersOf } from '../support/process.js';
import { need } from '../support/programs.js';
import { useOwnPostgres, usePair, usePostgres } from '../support/replicas.js';
import { environment, serviceForTest } from '../support/service.js';
import { query, storeOfFormat } from '../support/stores.js';

const postgres = usePostgres();

describe('while PostgreSQL is down', () => {
  const postgres = useOwnPostgres();
  const [a, b] = usePair('PostgreSQL', postgres);

  it('cached pages are served, writes get a 503, the replicas stay ready, and all recovers', async () => {
    const site = await a.publish({ 'index.md': 'Before' }, { name: 'kept' });
    await eventually(() => b.site('kept').text('/'));
    await a.publish({ 'index.md': 'Unread', 'a.st': '$$(cat index.md)' }, { name: 'unread' });
    await b.site('unread').api('GET').expect(200);
    await postgres.stop('SIGQUIT');
    expect(await b.site('kept').text('/')).toContain('Before');
    await b.site('unread').get('/a/').expect(503);
    const refused = await site
      .api('PUT', '/files/index.md')
      .send('Lost')
      .expect(503)
      .expect('Retry-After', /\d/);
    expect(refused.text).not.toContain('ssword');
    await eventually(() => b.request('GET', '/readyz').expect(200, { status: 'ok', database: 'down' }));
    await postgres.start();
    await eventually(() => site.write('index.md', 'After'));
    await eventually(async () => expect(await b.site('kept').text('/')).toContain('After'));
    expect(await b.site('unread').text('/a/')).toContain('Unread');
  });
});

/** A way to a database that can fall silent, as a network does when it drops packets. */
async function linkTo(url) {
  const sockets = [];
  let isCut = false;
  const server = createServer((near) => {
    const far = connect(new URL(url).port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('data', (bytes) => to.write(bytes)).on('close', () => to.destroy());
      sockets.push(from.on('error', () => {}));
      if (isCut) from.pause();
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return {
    url: url.replace(/:\d+\//, `:${server.address().port}/`),
    setCut(value) {
      isCut = value;
      for (const socket of sockets) socket[isCut ? 'pause' : 'resume']();
    },
  };
}

it('a replica that is cut off stops serving after LAZYPRESS_MAX_STALE_MS, and nginx turns to another', async () => {
  need('nginx');
  const url = await postgres.newDatabase();
  const link = await linkTo(url);
  const [connected, cutOff] = await Promise.all([
    serviceForTest({ LAZYPRESS_DATABASE_URL: url }),
    serviceForTest({ LAZYPRESS_DATABASE_URL: link.url, LAZYPRESS_MAX_STALE_MS: '1000' }),
  ]);
  const proxy = await startNginx(imageConfig([connected, cutOff].map(({ origin }) => new URL(origin).port)));
  const site = await connected.publish({ 'a.txt': 'Inside' });
  const read = (client) => client.site(site.name).get('/a.txt');
  await eventually(() => read(cutOff).expect(200));

  link.setCut(true);
  onTestFinished(() => link.setCut(false));
  await site.configure({ access: 'private', password: 'right' });
  const { body } = await eventually(() => cutOff.request('GET', '/readyz').expect(503));
  expect(body.detail).toContain('LAZYPRESS_MAX_STALE_MS');
  await read(cutOff).expect(503).expect('Retry-After', '1');
  await cutOff.request('GET', '/healthz').expect(200);
  for (const _ of ['one', 'other']) await read(proxy).expect(401);

  link.setCut(false);
  await eventually(() => read(cutOff).expect(401));
  await eventually(() => cutOff.request('GET', '/readyz').expect(200, { status: 'ok', database: 'up' }));
});

it('replicas that start together migrate once, and their workers know nothing of the database', async () => {
  const LAZYPRESS_DATABASE_URL = await postgres.newDatabase();
  const [service] = await Promise.all([0, 1].map(() => spawnService({ LAZYPRESS_DATABASE_URL })));
  await (await service.publish({ 'index.md': 'A' })).text('/');
  const applied = await postgres.query('SELECT version FROM format ORDER BY version', LAZYPRESS_DATABASE_URL);
  expect(applied).toEqual(readdirSync('migrations/postgres').map((_, index) => ({ version: index + 1 })));
  const known = workersOf(service).flatMap((pid) =>
    ['cmdline', 'environ'].map((name) => readFileSync(`/proc/${pid}/${name}`, 'utf8')),
  );
  expect([known.length > 0, /postgres:|ssword/.test(known.join())]).toEqual([true, false]);
});

it.each([
  [
    'no token',
    (url) => ({ LAZYPRESS_DATABASE_URL: url, LAZYPRESS_TOKEN: '' }),
    /LAZYPRESS_TOKEN must be set/,
  ],
  [
    'a malformed address',
    (url) => ({ LAZYPRESS_DATABASE_URL: url.replace('postgres:', 'mysql:') }),
    /LAZYPRESS_DATABASE_URL: expected postgres/,
  ],
  [
    'a wrong password',
    (url) => ({ LAZYPRESS_DATABASE_URL: url.replace('@', 'x@') }),
    /PostgreSQL at 127.*password authentication failed/,
  ],
  [
    'TLS that the server lacks',
    (url) => ({ LAZYPRESS_DATABASE_URL: `${url}?sslmode=verify-full` }),
    /does not support SSL/,
  ],
])('%s is a clear error that shows no password', async (_what, change, message) => {
  const { code, stdout, stderr } = await runCli(['serve'], {
    env: environment(change(await postgres.newDatabase())),
  });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  for (const secret of [PASSWORD, encodeURIComponent(PASSWORD)])
    expect(stdout + stderr).not.toContain(secret);
});

it('the released store is copied to PostgreSQL and back, whole, and only into an empty store', async () => {
  const [released, url, back] = [storeOfFormat(3), await postgres.newDatabase(), join(folderOf(), 'back')];
  expect(await runCli(['copy-store', released, url])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^Copied and checked/),
  });
  expect(query(released, 'PRAGMA user_version')).toBe(3);
  expect((await runCli(['copy-store', url, back])).code).toBe(0);
  for (const target of [url, back])
    expect(await runCli(['copy-store', released, target])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('not empty'),
    });

  const seen = [];
  for (const env of [
    { LAZYPRESS_DATA_DIR: released },
    { LAZYPRESS_DATABASE_URL: url },
    { LAZYPRESS_DATA_DIR: back },
  ]) {
    const site = (await spawnService(env)).site('kept');
    const lists = await Promise.all(
      ['', '/revisions', '/tokens', '/deliveries'].map(
        async (path) => (await site.api('GET', path).expect(200)).body,
      ),
    );
    seen.push([lists, await site.sources()]);
    const { id } = (await site.write('new.md', 'New')).body;
    expect((await site.api('GET', '/revisions')).body.items[0].id).toBe(id);
  }
  expect(seen.slice(1)).toEqual([seen[0], seen[0]]);

  const env = { LAZYPRESS_DATABASE_URL: url };
  expect((await runCli(['backup', 'a.db'], { env })).stderr).toContain('pg_dump');
  expect((await runCli(['verify'], { env })).code).toBe(0);
  await postgres.query(
    "UPDATE blobs SET data = 'x' WHERE hash = (SELECT min(hash) FROM blobs WHERE data IS NOT NULL)",
    url,
  );
  expect(await runCli(['verify'], { env })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('does not match its hash'),
  });
});
