import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const UNK = { 'I/a.txt': '', TM: '' };

it.each([
  ['kagami', { '.src/a.md': '', '.vienna.sh': '', ...UNK }],
  ['vienna', { '.page.tmpl.htm': '', ...UNK }],
  ['unk', UNK],
  ['unk', { 'I/a.lht': '' }],
  ['plain', { 'I/a.md': '', 'a.js': '' }],
  ['jekyll', { '_config.yml': '', '_layouts/a.html': '', 'lazypress.yaml': 'search: true' }],
  ['jekyll', { '_config.yml': 'theme: minima', 'lazypress.yaml': 'search: true' }],
  ['plain', { '_config.yml': '', 'a.md': '', 'lazypress.yaml': 'title: A' }],
  ['literate', { '.src/a.md': '', 'lazypress.yaml': 'dialect: literate' }],
])('a site is %s with %j', async (dialect, files) => {
  expect((await client.publish(files)).revision.dialect).toBe(dialect);
});

it("a site's setting wins over its settings file", async () => {
  await client.site('chosen').configure({ dialect: 'vienna' });
  const site = await client.publish({ 'lazypress.yaml': 'dialect: literate' }, { name: 'chosen' });
  expect(site.revision.dialect).toBe('vienna');
});
