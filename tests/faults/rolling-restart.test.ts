import { expect, it } from 'vitest';
import { imageConfig, startNginx } from '../support/nginx.js';
import { eventually, spawnService } from '../support/process.js';
import { need } from '../support/programs.js';
import { usePostgres } from '../support/replicas.js';

const postgres = usePostgres();

it('behind nginx, no GET, PUT or POST fails while each replica is restarted', async () => {
  need('nginx', 'PostgreSQL');
  const LAZYPRESS_DATABASE_URL = await postgres.newDatabase();
  const replicas = await Promise.all([0, 1].map(() => spawnService({ LAZYPRESS_DATABASE_URL })));
  const proxy = await startNginx(imageConfig(replicas.map(({ port }) => port)));
  const site = await proxy.publish({ 'index.md': 'Version 0' }, { name: 'busy' });
  for (const replica of replicas) await replica.site('busy').api('GET').expect(200);
  let [reads, writes, posts, isOver] = [0, 0, 0, false];
  const repeat = async (action) => {
    while (!isOver) await action();
  };
  const read = async () => expect(await site.text('/'), `read ${++reads}`).toMatch(/Version \d+/);
  const write = () => site.write('index.md', `Version ${++writes}`);
  const post = () =>
    site
      .api('POST', '/tokens')
      .send({ name: `${++posts}` })
      .expect(201);
  const work = Promise.all([read, read, write, post, post].map(repeat));

  async function restartEach() {
    for (const { run, env, port } of replicas) {
      run.child.kill('SIGTERM');
      await run.ended;
      await spawnService({ ...env, LAZYPRESS_PORT: String(port) });
      const before = Math.min(reads, writes, posts);
      await eventually(() => expect(Math.min(reads, writes, posts)).toBeGreaterThan(before + 5));
    }
  }
  await Promise.race([restartEach(), work]).finally(() => {
    isOver = true;
  });
  await work;
  expect(await site.sources()).toEqual({ 'index.md': `Version ${writes}` });
  expect(await postgres.query('SELECT count(*)::integer FROM tokens', LAZYPRESS_DATABASE_URL)).toEqual([
    { count: posts },
  ]);
});
