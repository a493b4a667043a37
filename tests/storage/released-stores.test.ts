import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderOf } from '../support/archives.js';
import { runCli, spawnService } from '../support/process.js';
import { usePostgres } from '../support/replicas.js';
import { postgresStoreOfFormat, settingsForStore } from '../support/stores.js';

const postgres = usePostgres();

/** Checks the sites that tests/fixtures/stores/README.md lists. */
async function expectWhole(service) {
  const kept = service.site('kept');
  const sources = await kept.sources();
  expect(Object.keys(sources)).toHaveLength(73);
  expect(sources['large.bin']).toHaveLength(1048577);
  expect(await kept.text('/a/')).toContain('New');
  expect((await kept.api('GET', '', 'fixture-deploy-token')).body).toMatchObject({
    baseUrl: 'https://kept.example',
    domains: ['kept.example'],
    default: true,
    git: { url: 'https://git.invalid/kept.git', branch: 'main', directory: 'site', hasToken: true },
    hasWebhookSecret: true,
  });
  const deliveries = (await kept.api('GET', '/deliveries')).body.items;
  expect(deliveries).toMatchObject([{ source: 'gitlab', status: 'ignored' }]);

  const allotment = service.site('allotment');
  expect(await allotment.text('/beans/')).toContain('Sow them in May.');
  const [, first] = (await allotment.api('GET', '/revisions')).body.items;
  expect((await allotment.api('GET', `/files/beans.md?revision=${first.id}`)).text).toContain('in April.');

  expect(await service.site('chosen').text('/beans.html')).toContain('from-jekyll');
  expect(await service.site('handbook').text('/tools/')).toContain('Oil the shears.');

  const diary = service.site('diary');
  await diary.get('/').expect(401);
  expect((await diary.get('/').auth('reader', 'fixture-password')).text).toContain('Frost on Monday.');

  const { id } = (await kept.write('new.md', 'New')).body;
  expect((await kept.api('GET', '/revisions')).body.items[0].id).toBe(id);
}

it.each([
  ['SQLite', '6-dialects'],
  ['SQLite', '7'],
  ['SQLite', '8'],
  ['PostgreSQL', '1'],
  ['PostgreSQL', '2'],
  ['PostgreSQL', '3'],
])('a %s store of format %s opens whole, and takes a new revision', async (kind, format) => {
  const env = await settingsForStore(postgres, kind, format);
  await expectWhole(await spawnService(env));
  expect(await runCli(['verify'], { env })).toMatchObject({ code: 0, stdout: '' });
});

it('an older PostgreSQL store keeps its format when it is verified or copied, and the copy is whole', async () => {
  const url = await postgresStoreOfFormat(postgres, 1);
  const copy = join(folderOf(), 'copy');
  expect((await runCli(['verify'], { env: { LAZYPRESS_DATABASE_URL: url } })).code).toBe(0);
  expect((await runCli(['copy-store', url, copy])).code).toBe(0);
  expect(await postgres.query('SELECT version FROM format', url)).toEqual([{ version: 1 }]);
  await expectWhole(await spawnService({ LAZYPRESS_DATA_DIR: copy }));
});

it('an older PostgreSQL store is not copied onto itself', async () => {
  const url = await postgresStoreOfFormat(postgres, 1);
  expect(await runCli(['copy-store', url, url])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not empty'),
  });
});

it('a PostgreSQL store from a newer version is not verified or copied', async () => {
  const url = await postgresStoreOfFormat(postgres, 1);
  await postgres.query('INSERT INTO format VALUES (999)', url);
  for (const args of [['verify'], ['copy-store', url, folderOf()]]) {
    expect(await runCli(args, { env: { LAZYPRESS_DATABASE_URL: url } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('newer lazypress'),
    });
  }
});
