import { expect, it } from 'vitest';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const publish = (settings, files) =>
  client.publish({ 'mkdocs.yml': `site_name: S\n${settings}`, 'docs/index.md': '# Home', ...files });

it("reads !ENV's default whole, an edit link's template, and the scripts that are modules", async () => {
  const site = await publish(`site_description: !ENV [A, B, "Tea, and more"]
repo_url: https://example.org/r
edit_uri_template: "blob/{path_noext}?plain=1"
extra_javascript: [a.mjs, {path: b.js, type: module}, {path: c.js, defer: true}]`);
  const html = await site.text('/');
  expect(select(html, 'meta')).toContainEqual(expect.objectContaining({ content: 'Tea, and more' }));
  expect(hrefsOf(html, 'edit')).toEqual(['https://example.org/r/blob/index?plain=1']);
  const own = select(html, 'script').filter(({ src }) => !src.startsWith('_lazypress'));
  expect(own.map(({ src, type }) => [src, type])).toEqual([
    ['a.mjs', 'module'],
    ['b.js', 'module'],
    ['c.js', undefined],
  ]);
});

it('the pages of a section with no title are in the sidebar', async () => {
  const site = await publish('nav:\n  - index.md\n  - "":\n      - a.md', { 'docs/a.md': '# Apples' });
  expect(textsOf(await site.text('/'), 'a', 'sidebar')).toContain('Apples');
});

it('a page of not_in_nav is served, and is not in the sidebar', async () => {
  const site = await publish('not_in_nav: /a.md', { 'docs/a.md': '# Apples' });
  expect([await site.text('/'), await site.text('/a/')].map((html) => html.includes('Apples'))).toEqual([
    false,
    true,
  ]);
});

it.each([
  ['', '---\nsearch:\n  exclude: true\n---\nquokka'],
  ['markdown_extensions: [attr_list]', '## Out { data-search-exclude }\n\nquokka\n\n## In'],
  ['markdown_extensions: [attr_list]', 'quokka\n{ .a data-search-exclude }'],
  ['plugins: [{exclude-search: {exclude: [a.md]}}]', 'quokka'],
])('with %j, the search does not have what %j keeps from it', async (settings, text) => {
  const outputs = Object.entries(await (await publish(settings, { 'docs/a.md': text })).exportAll());
  expect(outputs.filter(([, content]) => content.includes('quokka')).map(([name]) => name)).toEqual([
    'a/index.html',
  ]);
});

it('a plugin that may keep anything back, and is not known, keeps all back and says what to do', async () => {
  const site = await publish('plugins: [select-files]');
  await site.get('/').expect(404);
  expect(site.diagnostics).toMatchObject([{ line: 2, message: expect.stringContaining('exclude_docs') }]);
});

it('an icon is left out with a warning on its line', async () => {
  const site = await publish('markdown_extensions: [pymdownx.emoji]', {
    'docs/a.md': '# A\n\nGo :material-check:',
  });
  expect(await site.text('/a/')).not.toContain('material-check');
  expect(await site.check()).toMatchObject([
    { path: 'docs/a.md', line: 3, message: "Material's icons are left out" },
  ]);
});
