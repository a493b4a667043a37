import { expect, it } from 'vitest';
import { parseFeed, select } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const SITE = {
  '_config.yml': 'title: Own\nurl: https://own.example',
  '_layouts/default.html': '<html><body><h1>{{ site.title }}</h1>{{ content }}</body></html>',
  'index.md': '---\nlayout: default\n---\nHome',
  '_posts/2024-01-02-a.md': '---\nlayout: default\ntitle: A\n---\nQuince',
};
const withSettings = (settings, files) => client.publish({ ...SITE, ...files, 'lazypress.yaml': settings });

it("lazypress.yaml's title and base URL win over Jekyll's own", async () => {
  const site = await withSettings('title: Shared\nbaseUrl: https://shared.example/');
  expect(site.revision.dialect).toBe('jekyll');
  expect(await site.text('/')).toBe('<html><body><h1>Shared</h1><p>Home</p>\n</body></html>');
  const { items } = await parseFeed(await site.text('/rss.xml'));
  expect(items[0].link).toBe('https://shared.example/2024/01/02/a.html');
});

it("a site has only its templates' bytes until it asks for search", async () => {
  const site = await client.publish(SITE);
  expect(Object.keys(await site.exportAll()).sort()).toEqual(['2024/01/02/a.html', 'index.html', 'rss.xml']);
});

it('search puts its box where a layout has a place for it, and indexes the text of posts', async () => {
  const layout = '<html><body>{{ content }}<nav><div class="site-search"></div></nav></body></html>';
  const site = await withSettings('search: true', { '_layouts/default.html': layout });
  const html = await site.text('/');
  expect(html).toMatch(/<nav><div class="site-search"><\/div><script/);
  await site.get(`/${select(html, 'script')[0].src}`).expect(200);
  const index = Object.entries(await site.exportAll()).filter(([name]) =>
    name.startsWith('_lazypress/search/'),
  );
  expect(index.map(([, text]) => text).join()).toContain('quince');
});

it('a dated collection has a feed where there are no posts', async () => {
  const site = await client.publish({
    '_config.yml': 'collections: {talks: {output: true}}',
    '_talks/a.md': '---\ntitle: Old\ndate: 2020-01-01\n---\nA',
    '_talks/b.md': '---\ntitle: New\ndate: 2021-01-01\n---\nB',
  });
  const { items } = await parseFeed(await site.text('/rss.xml'));
  expect(items.map(({ title }) => title)).toEqual(['New', 'Old']);
});
