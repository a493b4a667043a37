import { describe, expect, it } from 'vitest';
import { eventually, runCli, spawnService } from '../support/process.js';
import { usePostgres } from '../support/replicas.js';
import { useService } from '../support/service.js';
import { postgresStoreOfFormat, settingsForStore, storeOfFormat } from '../support/stores.js';

const postgres = usePostgres();
const client = useService({ LAZYPRESS_DATA_DIR: storeOfFormat(3) });
const FILES = { 'mkdocs.yml': 'site_name: S', 'docs/a.md': 'A' };

it('a site that was plain in the released store stays plain, until its owner sets a dialect', async () => {
  const [{ name }] = (await client.api('GET', '/sites').expect(200)).body.items;
  for (const round of [1, 2]) {
    const site = await client.publish({ ...FILES, 'round.txt': String(round) }, { name });
    expect(site.revision).toMatchObject({
      dialect: 'plain',
      diagnostics: [{ message: expect.stringContaining('dialect to mkdocs') }],
    });
    await site.get('/docs/a/').expect(200);
  }
  await client.site(name).api('PATCH').send({ dialect: 'mkdocs' }).expect(200);
  await client.site(name).get('/a/').expect(200);
  expect((await client.publish(FILES)).revision.dialect).toBe('mkdocs');
});

/** Version 0.2 published these files as `plain`, in the stores' site `allotment`. They are now detected as Jekyll. */
const JEKYLL_FILES = {
  'lazypress.yaml': 'title: Allotment',
  '_config.yml': 'title: Allotment',
  '_layouts/default.html': '<main class="from-jekyll">{{ content }}</main>',
  'beans.md': '---\nlayout: default\n---\n# Beans',
};

async function expectPlain(site) {
  expect(await site.text('/beans/')).not.toContain('from-jekyll');
}

async function expectJekyll(site) {
  expect(await site.text('/beans.html')).toContain('from-jekyll');
}

describe.each([
  ['SQLite', '6-dialects'],
  ['PostgreSQL', '1'],
])('after an upgrade from %s format %s', (kind, format) => {
  const upgrade = async () => spawnService(await settingsForStore(postgres, kind, format));

  it('a plain site with Jekyll files stays plain through publishes and a rollback, until its owner sets a dialect', async () => {
    const service = await upgrade();
    const site = service.site('allotment');
    const [, first] = (await site.api('GET', '/revisions')).body.items;
    await expectPlain(site);

    const { revision } = await service.publish(JEKYLL_FILES, { name: 'allotment' });
    expect(revision).toMatchObject({
      dialect: 'plain',
      diagnostics: [{ message: expect.stringContaining('dialect to jekyll') }],
    });
    await expectPlain(site);

    await site.api('POST', `/revisions/${first.id}/activate`).expect(200);
    await expectPlain(site);
    expect((await site.write('peas.md', 'Peas')).body.dialect).toBe('plain');

    await site.api('PATCH').send({ dialect: 'jekyll' }).expect(200);
    await expectJekyll(site);
  });

  it('a site whose owner had set a dialect keeps it, and is detected afresh once that is cleared', async () => {
    const site = (await upgrade()).site('chosen');
    await expectJekyll(site);
    await site.api('PATCH').send({ dialect: null }).expect(200);
    await expectJekyll(site);
  });

  it('a new site is detected afresh on each publish, even after it was plain', async () => {
    const service = await upgrade();
    const { name, revision } = await service.publish({ 'a.md': 'A' });
    expect(revision.dialect).toBe('plain');
    await expectJekyll(await service.publish(JEKYLL_FILES, { name }));
  });
});

it.each([
  ['SQLite', '6-dialects'],
  ['PostgreSQL', '1'],
])('a plain site stays plain in a copy of a %s store of format %s', async (kind, format) => {
  const [source] = Object.values(await settingsForStore(postgres, kind, format));
  const url = await postgres.newDatabase();
  expect((await runCli(['copy-store', source, url])).code).toBe(0);
  await expectPlain((await spawnService({ LAZYPRESS_DATABASE_URL: url })).site('allotment'));
});

it.each([
  ['SQLite', '7'],
  ['PostgreSQL', '2'],
])('a copy of a %s store of format %s keeps plain only the sites that were kept so', async (kind, format) => {
  const [source] = Object.values(await settingsForStore(postgres, kind, format));
  const url = await postgres.newDatabase();
  expect((await runCli(['copy-store', source, url])).code).toBe(0);
  const service = await spawnService({ LAZYPRESS_DATABASE_URL: url });
  await expectPlain(await service.publish(JEKYLL_FILES, { name: 'allotment' }));
  await expectJekyll(await service.publish(JEKYLL_FILES, { name: 'fresh' }));
});

describe('while replicas upgrade in turn', () => {
  it('the old ones are told to reload the sites that stay plain', async () => {
    const url = await postgresStoreOfFormat(postgres, 1);
    const [{ last }] = await postgres.query('SELECT max(sequence) AS last FROM changes', url);
    await spawnService({ LAZYPRESS_DATABASE_URL: url });
    const changes = await postgres.query(
      `SELECT site FROM changes WHERE sequence > ${last} ORDER BY site`,
      url,
    );
    expect(changes.map(({ site }) => site)).toEqual(['allotment', 'diary']);
  });

  it('a site that an old one publishes as plain stays plain', async () => {
    const url = await postgresStoreOfFormat(postgres, 1);
    const service = await spawnService({ LAZYPRESS_DATABASE_URL: url });
    // The rows that version 0.2 writes when it publishes a new site.
    await postgres.query(
      `INSERT INTO sites (name, created_at) VALUES ('late', 0);
       INSERT INTO revisions (id, site, tree, dialect, files, diagnostics, created_at, stays_plain)
         SELECT '00000000001a', 'late', tree, 'plain', files, '[]', 0, 0 FROM revisions WHERE site = 'chosen';
       UPDATE sites SET live = '00000000001a' WHERE name = 'late';
       INSERT INTO changes (site) VALUES ('late');`,
      url,
    );
    await eventually(() => service.site('late').api('GET').expect(200));
    await expectPlain(service.site('late'));
  });
});
