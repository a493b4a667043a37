import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tarOf } from '../support/archives.js';
import { eventually, runCli, spawnService } from '../support/process.js';
import { TOKEN } from '../support/service.js';

it('publishes the example, makes a private token, and prints where they are', async () => {
  const service = await spawnService({ LAZYPRESS_TOKEN: '', LAZYPRESS_URL: '' }, { args: ['--example'] });
  const file = join(service.env.LAZYPRESS_DATA_DIR, 'token');
  const token = readFileSync(file, 'utf8').trim();
  await eventually(() => expect(service.run.stderr).toContain(file));
  expect(service.run.stderr).toContain(`http://blog.localhost:${service.port}/`);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect((await service.request('GET', '/').expect(200)).text).toContain('Slow Press');
  await service.api('GET', '/sites', token).expect(200);
  await eventually(() =>
    expect(service.logs()).toContainEqual(expect.objectContaining({ path: '/api/v1/sites', status: 200 })),
  );
  expect(service.run.stdout + service.run.stderr).not.toContain(token);
});

it('finishes an upload that is under way when it is told to stop', async () => {
  const service = await spawnService();
  const archive = await tarOf({ 'a.txt': 'kept' });
  const headers = { authorization: `Bearer ${TOKEN}`, expect: '100-continue' };
  const upload = request(`${service.origin}/api/v1/sites/late/revisions`, { method: 'POST', headers });
  await once(upload, 'continue');
  upload.write(archive.subarray(0, 100));
  service.run.child.kill('SIGTERM');
  await eventually(() => expect(service.run.stdout).toContain('stopping'));
  upload.end(archive.subarray(100));
  const [response] = await once(upload, 'response');
  expect(response.resume().statusCode).toBe(201);
  expect(await service.run.ended).toBe(0);
  expect(await (await spawnService(service.env)).site('late').text('/a.txt')).toBe('kept');
});

it('names a setting that is wrong, a port that is taken and a data folder that is in use', async () => {
  const { env, port } = await spawnService();
  const failure = (settings) => runCli(['serve'], { env: { ...env, ...settings } });
  const naming = (cause) => ({ code: 1, stderr: expect.stringContaining(cause) });
  expect(await failure({ LAZYPRESS_MAX_ENTRIES: 'many' })).toMatchObject(naming('LAZYPRESS_MAX_ENTRIES'));
  expect(await failure({ LAZYPRESS_PORT: `${port}` })).toMatchObject(naming('cannot listen'));
  expect(await failure({})).toMatchObject(naming('in use by another lazypress'));
});
