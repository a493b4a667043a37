import { expect, it } from 'vitest';
import { useService } from '../support/service.js';
import { storeOfFormat } from '../support/stores.js';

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
