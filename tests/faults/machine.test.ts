import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { tarOf } from '../support/archives.js';
import { eventually, spawnService, workersOf } from '../support/process.js';
import { need } from '../support/programs.js';
import { TOKEN } from '../support/service.js';

async function start(settings) {
  const service = await spawnService(settings);
  const site = await service.publish({ 'a.md': 'before', 'b.md': 'unread' });
  const temporary = join(service.env.LAZYPRESS_DATA_DIR, 'tmp');
  return {
    service,
    site,
    spooled: () => readdirSync(temporary),
    async expectRecovery() {
      expect(await site.text('/a/')).toContain('before');
      await eventually(() => expect(readdirSync(temporary)).toEqual([]));
      await site.write('a.md', 'after');
      expect(await site.text('/a/')).toContain('after');
    },
  };
}

function beginUpload(service, site) {
  const socket = connect(service.port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(
    `POST /api/v1/sites/${site.name}/revisions HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${TOKEN}\r\nContent-Length: 100000\r\n\r\nx`,
  );
  return socket;
}

it('a full disk is a 507, reading goes on, and writing does once there is room', async () => {
  need('prlimit');
  const { service, site, expectRecovery } = await start();
  // To a process, a limit on the size of its files is a full disk.
  const room = (bytes) => {
    for (const pid of [service.run.child.pid, ...workersOf(service)])
      execFileSync('prlimit', ['--pid', String(pid), `--fsize=${bytes}:`]);
  };
  room(1000);
  for (const archive of [
    await tarOf({ a: randomBytes(50_000) }),
    gzipSync(await tarOf({ a: Buffer.alloc(50_000) })),
  ]) {
    expect(
      (await service.upload(`/sites/${site.name}/revisions`, archive).expect(507)).body.detail,
    ).toContain('disk is full');
  }
  expect(await site.text('/b/')).toContain('unread');
  room('unlimited');
  await expectRecovery();
});

it('a locked database is a 503, reading goes on, and writing does once it is free', async () => {
  const { service, site, expectRecovery } = await start();
  const locks = ['lazypress.db', 'cache.db'].map((name) =>
    new Database(join(service.env.LAZYPRESS_DATA_DIR, name)).exec('BEGIN IMMEDIATE'),
  );
  const { body } = await site.api('PUT', '/files/a.md').send('x').expect(503).expect('Retry-After', '1');
  expect(body.detail).toContain('locked');
  expect(await site.text('/b/')).toContain('unread');
  for (const lock of locks) lock.close();
  await expectRecovery();
});

it('a client that drops leaves nothing behind', async () => {
  const { service, site, spooled, expectRecovery } = await start();
  const socket = beginUpload(service, site);
  await eventually(() => expect(spooled()).toHaveLength(1));
  socket.destroy();
  await expectRecovery();
});

it('a client that trickles is told so, and let go', async () => {
  const { service, site, expectRecovery } = await start({ LAZYPRESS_MAX_STALL_MS: '1000' });
  const socket = beginUpload(service, site);
  const drip = setInterval(() => socket.write('x'), 20);
  const [answer] = await once(socket, 'data').finally(() => clearInterval(drip));
  expect(String(answer)).toMatch(/^HTTP\/1.1 408.*connection: close.*LAZYPRESS_MAX_STALL_MS/is);
  await expectRecovery();
});

it('a client that stops reading is let go, with its files', async () => {
  const { service, spooled, expectRecovery } = await start({ LAZYPRESS_MAX_STALL_MS: '400' });
  const body = await tarOf({ a: Buffer.alloc(60_000_000) });
  const download = await fetch(`${service.origin}/api/v1/render?format=tar`, {
    method: 'POST',
    body,
    headers: { Authorization: `Bearer ${TOKEN}` },
  });
  expect(spooled()).toHaveLength(1);
  await expectRecovery();
  await expect(download.arrayBuffer()).rejects.toThrow();
});

it('a worker that dies fails its request alone, and is replaced', async () => {
  const { service, site, expectRecovery } = await start({
    LAZYPRESS_WORKERS: '1',
    LAZYPRESS_MAX_RENDER_MS: '60000',
  });
  await site.write('endless.schmaltz', '#,(let loop () (loop))');
  const before = workersOf(service);
  let response;
  void site.get('/endless/').then((answer) => {
    response = answer;
  });
  await eventually(() => {
    for (const pid of workersOf(service)) process.kill(pid, 'SIGKILL');
    expect(response.body.detail).toContain('worker died (SIGKILL)');
  });
  await expectRecovery();
  expect(workersOf(service).filter((pid) => before.includes(pid))).toEqual([]);
  expect(workersOf(service).length).toBeLessThanOrEqual(2);
});

it('workers do not outlive a service that is killed', async () => {
  const { service } = await start();
  const workers = workersOf(service);
  service.run.child.kill('SIGKILL');
  const isRunning = (pid) => existsSync(`/proc/${pid}/cwd`);
  expect(workers).not.toEqual([]);
  await eventually(() => expect(workers.filter(isRunning)).toEqual([]));
});
