/** After a deliberate change to the output, `npx vitest run fixtures --update` rewrites the expected files. */
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { readFolder, systemTar } from '../../support/archives.js';
import { useService } from '../../support/service.js';

const client = useService();

/** The sites of these dialects are their examples. */
const MANUALS = ['mkdocs', 'mdbook', 'obsidian', 'hugo'];

it.each(['plain', 'vienna', 'literate', ...MANUALS])(
  'the %s fixture site gives its whole expected output',
  async (dialect) => {
    const folder = resolve('tests/fixtures', dialect);
    const site = await client.publish(
      systemTar(MANUALS.includes(dialect) ? `examples/${dialect}` : `${folder}/site`),
    );
    await site.api('PATCH').send({ baseUrl: 'https://example.org/site' }).expect(200);
    expect(site.revision).toMatchObject({
      dialect,
      diagnostics: dialect === 'hugo' ? [{ path: 'hugo.toml' }] : [],
    });

    const outputs = await site.export();
    for (const [name, text] of Object.entries(outputs))
      await expect(text).toMatchFileSnapshot(`${folder}/expected/${name}`);
    expect(Object.keys(outputs)).toEqual(Object.keys(readFolder(`${folder}/expected`)));
  },
);
