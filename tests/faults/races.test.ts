import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { folderOf, tarOf } from '../support/archives.js';
import { textsOf } from '../support/pages.js';
import { eventually, spawnService, workersOf } from '../support/process.js';
import { TOKEN, useService } from '../support/service.js';
import { query } from '../support/stores.js';

const client = useService({
  LAZYPRESS_KEEP_REVISIONS: '1',
  LAZYPRESS_COLLECT_MS: '1',
  LAZYPRESS_MAX_RENDER_MS: '1500',
});
const COUNT = (to) => `#,(let loop ((n 0)) (if (< n ${to}) (loop (+ n 1)) "Counted"))`;

it('a worker that is kept off the processor for longer than the limit still renders its page', async () => {
  const service = await spawnService({ LAZYPRESS_MAX_RENDER_MS: '2000' });
  const site = await service.publish({ 'a.schmaltz': `Text\n\n${COUNT(2000)}`, 'b.phtml': '$$(echo Shell)' });
  const [pid] = workersOf(service);
  const ticks = () => Number(readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[13]);
  const before = ticks();
  const pages = Promise.all([site.text('/a/'), site.text('/b/')]);
  await eventually(() => expect(ticks()).toBeGreaterThan(before + 5));
  process.kill(pid, 'SIGSTOP');
  await setTimeout(3000);
  process.kill(pid, 'SIGCONT');
  expect(await pages).toEqual([expect.stringContaining('Counted'), expect.stringContaining('Shell')]);
});

it('a title that overran the limit is worked out again under a higher one', async () => {
  const site = await client.publish({ 'a.md.schmaltz': `# ${COUNT(15_000)}`, 'b.md': '' });
  const titles = async () => textsOf(await site.text('/'), 'a', 'listing');
  expect(await titles()).not.toContain('Counted');
  client.env.LAZYPRESS_MAX_RENDER_MS = '200000';
  await client.restart();
  expect(await titles()).toContain('Counted');
});

describe.each([
  ['an upload', 'POST', '/revisions'],
  ['a write of one file', 'PUT', '/files/b.txt'],
])('%s that began with a deploy token', (_, method, path) => {
  async function sendAround(interrupt) {
    const site = await client.publish({ 'a.txt': 'before' });
    const { body: token } = await site.api('POST', '/tokens').send({ name: 'ci' }).expect(201);
    const body = await tarOf({ 'b.txt': 'after' });
    const sending = request(`${client.origin}/api/v1/sites/${site.name}${path}`, {
      method,
      headers: { Authorization: `Bearer ${token.token}`, 'Content-Length': body.length },
    });
    sending.write(body.subarray(0, 100));
    // The service reads a body only after it has accepted the token.
    const [incoming] = await once(client.service.server, 'request');
    await eventually(() => expect(incoming.readableDidRead).toBe(true));
    await interrupt(site, token);
    const [response] = await once(sending.end(body.subarray(100)), 'response');
    expect(response.resume().statusCode).toBe(401);
    await site.get('/b.txt').expect(404);
    return site;
  }

  it('does not bring a deleted site back', async () => {
    const site = await sendAround((site) => site.api('DELETE').expect(204));
    await site.api('GET').expect(404);
  });

  it('is refused once the token is revoked', async () => {
    const site = await sendAround((site, { id }) => site.api('DELETE', `/tokens/${id}`).expect(204));
    expect(await site.text('/a.txt')).toBe('before');
  });
});

it.each(['/sites/{site}/big', '/api/v1/sites/{site}/files/big'])(
  'a large file at %s is whole, though its revision is collected meanwhile',
  async (path) => {
    const big = randomBytes(40_000_000);
    const site = await client.publish({ big });
    const download = await fetch(client.origin + path.replace('{site}', site.name), {
      headers: { Authorization: `Bearer ${TOKEN}` },
    });
    const isStored = (text) =>
      query(
        client.env.LAZYPRESS_DATA_DIR,
        `SELECT count(*) FROM blobs WHERE data = CAST('${text}' AS BLOB)`,
      ) === 1;
    for (const text of ['dropped', 'kept'])
      await client.publish({ a: text + site.name }, { name: site.name });
    await eventually(() => expect(isStored(`dropped${site.name}`)).toBe(false));
    expect(Buffer.from(await download.arrayBuffer()).equals(big)).toBe(true);
  },
);

it('the service exits if its storage thread dies', async () => {
  const hook = `process.on('worker', (thread) => process.on('SIGUSR2', () => thread.terminate()));`;
  const service = await spawnService({
    NODE_OPTIONS: `--require ${join(folderOf({ 'hook.cjs': hook }), 'hook.cjs')}`,
  });
  service.run.child.kill('SIGUSR2');
  expect(await service.run.ended).toBe(1);
  expect(service.logs().at(-1).msg).toMatch(/storage thread has died/);
});
