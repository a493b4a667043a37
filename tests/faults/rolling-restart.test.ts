import { spawn } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '#lazypress/scripts/postgres';
import { folderOf } from '../support/archives.js';
import { eventually, spawnService } from '../support/process.js';
import { need } from '../support/programs.js';
import { usePostgres } from '../support/replicas.js';
import { Client } from '../support/service.js';

const postgres = usePostgres();

/** nginx with the compose file's configuration, without Docker's names. */
async function startProxy(ports) {
  const port = await freePort();
  const own = readFileSync('docker/nginx.conf', 'utf8')
    .replace(/resolver .*| resolve(?=;)/g, '')
    .replace(/replica-(\d):8080/g, (_, number) => `127.0.0.1:${ports[number - 1]}`)
    .replace('listen 8080', `listen 127.0.0.1:${port}`);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path ${name};`)
    .join(' ');
  const folder = folderOf({
    'nginx.conf': `daemon off; pid pid; error_log log; events {} http { access_log off; ${paths} ${own} }`,
  });
  chmodSync(folder, 0o755);
  const nginx = spawn('nginx', ['-p', `${folder}/`, '-e', 'log', '-c', 'nginx.conf']);
  onTestFinished(() => nginx.kill());
  return Object.assign(new Client(), { origin: `http://127.0.0.1:${port}` });
}

it('behind nginx, no read fails while each replica is restarted and an author keeps publishing', async () => {
  need('nginx', 'PostgreSQL');
  const LAZYPRESS_DATABASE_URL = await postgres.newDatabase();
  const replicas = await Promise.all([0, 1].map(() => spawnService({ LAZYPRESS_DATABASE_URL })));
  const proxy = await startProxy(replicas.map(({ port }) => port));
  const site = await eventually(() => proxy.publish({ 'index.md': 'Version 0' }, { name: 'busy' }));
  for (const replica of replicas) await replica.site('busy').api('GET').expect(200);
  let [reads, writes, isOver] = [0, 0, false];
  const repeat = async (action) => {
    while (!isOver) await action();
  };
  const read = async () => expect(await site.text('/'), `read ${++reads}`).toMatch(/Version \d+/);
  const work = Promise.all([read, read, () => site.write('index.md', `Version ${++writes}`)].map(repeat));

  async function restartEach() {
    for (const { run, env, port } of replicas) {
      run.child.kill('SIGTERM');
      await run.ended;
      await spawnService({ ...env, LAZYPRESS_PORT: String(port) });
      const before = Math.min(reads, writes);
      await eventually(() => expect(Math.min(reads, writes)).toBeGreaterThan(before + 5));
    }
  }
  await Promise.race([restartEach(), work]).finally(() => {
    isOver = true;
  });
  await work;
  expect(await site.sources()).toEqual({ 'index.md': `Version ${writes}` });
});
