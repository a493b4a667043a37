import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { eventually, spawnService, workersOf } from '../support/process.js';
import { TOKEN } from '../support/service.js';
import { query } from '../support/stores.js';

const ENDLESS = '#,(let loop () (loop))';
const metric = async (service, name) => {
  const { text } = await service.request('GET', '/metrics').auth(TOKEN, { type: 'bearer' });
  return Number(text.split(`\nlazypress_${name} `)[1]?.split('\n')[0]);
};

it("one site's slow pages fill its own queue, get 503s, and hold up no other site", async () => {
  const service = await spawnService({
    LAZYPRESS_WORKERS: '1',
    LAZYPRESS_MAX_QUEUE: '2',
    LAZYPRESS_MAX_RENDER_MS: '100000',
  });
  const slow = await service.publish(Object.fromEntries([0, 1, 2, 3].map((n) => [`${n}.schmaltz`, ENDLESS])));
  for (const n of [0, 1, 2]) slow.get(`/${n}/`).catch(() => {});
  await eventually(async () => expect(await metric(service, 'queue_depth')).toBe(2));
  await slow.get('/3/').expect(503).expect('Retry-After', '1');
  expect(await (await service.publish({ 'a.md': 'fine' })).text('/a/')).toContain('fine');
});

it("a slow page does not keep the cache's log from being emptied", async () => {
  const service = await spawnService({ LAZYPRESS_MAX_RENDER_MS: '1500' });
  const loops = `${'{% for a in (1..1000) %}'.repeat(3)}${'{% endfor %}'.repeat(3)}`;
  const site = await service.publish({
    '_config.yml': '',
    '_layouts/default.html': '{{ content }}',
    'a.html': '---\n---\n{{ 1 }}',
    'slow.html': `---\n---\n${loops}`,
  });
  await site.text('/a.html');
  let isOver = false;
  const slow = site.get('/slow.html').then(({ body }) => {
    isOver = true;
    return body.detail;
  });
  const db = new Database(join(service.env.LAZYPRESS_DATA_DIR, 'cache.db'), { timeout: 100 });
  const refusals = [];
  while (!isOver) {
    db.exec("UPDATE sqlite_sequence SET seq = seq + 1 WHERE name = 'results'");
    refusals.push(db.pragma('wal_checkpoint(TRUNCATE)')[0].busy);
    await sleep(50);
  }
  db.close();
  expect(await slow).toContain('RENDER_MS');
  expect(refusals.filter(Boolean).length).toBeLessThan(refusals.length / 2);
});

it('an export of a few slow pages gets a second worker', async () => {
  const service = await spawnService({ LAZYPRESS_WORKERS: '2', LAZYPRESS_MAX_RENDER_MS: '100000' });
  const names = Array.from({ length: 12 }, (_, n) => `${n}.schmaltz`);
  const site = await service.publish(Object.fromEntries(names.map((name) => [name, ENDLESS])));
  site.api('GET', '/archive').catch(() => {});
  await eventually(() => expect(workersOf(service)).toHaveLength(2));
});

it('a page that hit its limit is not run again for each request', async () => {
  const service = await spawnService({ LAZYPRESS_MAX_RENDER_MS: '1500' });
  const site = await service.publish({ 'a.schmaltz': ENDLESS });
  for (const path of ['/a/', '/a/?again', '/a/index.html'])
    expect((await site.get(path).expect(500)).body.detail).toContain('RENDER_MS');
  expect(await metric(service, 'rule_runs_total{rule="plain/page"}')).toBe(1);
});

it('wrong tokens are slowed and then turned away, while one that has worked goes on', async () => {
  const service = await spawnService();
  await service.api('GET', '/sites').expect(200);
  for (let guess = 0; guess < 20; guess++) await service.api('GET', '/sites', `guess-${guess}`).expect(401);
  const guesses = Array.from({ length: 80 }, (_, guess) =>
    service
      .api('GET', '/sites', `more-${guess}`)
      .then((response) => (response.status === 429 ? response : Promise.reject(response))),
  );
  expect((await Promise.any(guesses)).headers['retry-after']).toBe('10');
  await service.api('GET', '/sites').expect(200);
});

it('requests for made-up addresses do not grow the caches', async () => {
  const service = await spawnService({ LAZYPRESS_MEMORY_CACHE_BYTES: '64KiB' });
  const site = await service.publish({ 'a.md': 'A', _redirects: '/old/* /a/' });
  await site.misses(['/a/']);
  await site.get('/first').expect(404);
  // A flood has the site's addresses listed once, as an export does.
  await site.export();
  const rows = () => query(service.env.LAZYPRESS_DATA_DIR, 'SELECT count(*) FROM results', 'cache.db');
  const before = rows();
  for (let n = 0; n < 100; n++)
    await Promise.all([site.get(`/missing-${n}`).expect(404), site.get(`/old/${n}`).expect(301)]);
  expect(rows()).toBe(before);

  // With the rows gone, only memory can still make this a hit.
  query(service.env.LAZYPRESS_DATA_DIR, 'DELETE FROM results', 'cache.db');
  expect(await site.misses(['/a/'])).toEqual([]);
});
