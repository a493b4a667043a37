import { beforeAll, expect, it } from 'vitest';
import { hrefsOf, parseFeed, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const BASE = 'https://b.example/blog/';
const FILES = {
  'lazypress.yaml': `title: Blog\nbaseUrl: ${BASE}`,
  'a.md':
    '---\ntitle: A "<&>"\ndate: 2020-01-01\nupdated: 2022-01-01\ntags: C++, Tea Time\nimage: a.png\ndescription: About A\n---',
  'b.md': '---\ndate: 2021-01-01\ntags: [tea time, C, .NET, "🍵", "../.."]\nauthor: Bo\n---\nBee',
  'c.md': '---\ndate: 2021-06-01\n---',
  'draft.md': '---\ndraft: true\ndate: 2021-02-02\ntags: hidden\n---',
  '404.md': 'Gone',
};
let site;

beforeAll(async () => {
  site = await client.publish(FILES);
});

it('each tag has a page and feeds, whatever it is called', async () => {
  expect(hrefsOf(await site.text('/tags/'), 'listing').sort()).toEqual([
    '2e2e2f2e2e/',
    'c-plus-plus/',
    'c/',
    'f09f8db5/',
    'net/',
    'tea-time/',
  ]);
  const page = await site.text('/tags/tea-time/');
  expect(hrefsOf(page, 'listing')).toEqual(['../../b/', '../../a/']);
  expect(
    select(page, 'link')
      .filter(({ rel }) => rel === 'alternate')
      .map(({ href }) => href),
  ).toEqual(['rss.xml', 'atom.xml', 'feed.json']);
  expect((await parseFeed(await site.text('/tags/c/rss.xml'))).items.map(({ title }) => title)).toEqual([
    'b',
  ]);
  expect(hrefsOf(await site.text('/a/'), 'tags')).toEqual(['../tags/c-plus-plus/', '../tags/tea-time/']);
});

it('Atom and JSON Feed hold what RSS does', async () => {
  const items = [
    ['c', `${BASE}c/`],
    ['b', `${BASE}b/`],
    ['A "<&>"', `${BASE}a/`],
  ];
  const atom = await site.get('/atom.xml').expect('Content-Type', /application\/atom\+xml/);
  expect((await parseFeed(atom.text)).items.map(({ title, link }) => [title, link])).toEqual(items);
  const { body } = await site.get('/feed.json').expect('Content-Type', /application\/feed\+json/);
  expect(body.items.map(({ title, url }) => [title, url])).toEqual(items);
  expect(body.items[1]).toMatchObject({
    content_text: 'Bee',
    authors: [{ name: 'Bo' }],
    date_published: '2021-01-01T00:00:00.000Z',
  });
});

it('the sitemap lists pages, and neither drafts nor the 404 page', async () => {
  const xml = await site.text('/sitemap.xml');
  expect(xml).toContain(`<loc>${BASE}a/</loc><lastmod>2022-01-01T00:00:00.000Z</lastmod>`);
  expect(xml).not.toMatch(/draft|404|hidden/);
});

it('a post has canonical and Open Graph tags, and links to its neighbours', async () => {
  const html = await site.text('/a/');
  expect(select(html, 'link').find(({ rel }) => rel === 'canonical').href).toBe(`${BASE}a/`);
  expect(
    Object.fromEntries(select(html, 'meta').map(({ property, content }) => [property, content])),
  ).toMatchObject({
    'og:title': 'A "<&>"',
    'og:type': 'article',
    'og:description': 'About A',
    'og:image': `${BASE}a.png`,
  });
  expect(select(await site.text('/b/'), 'a', 'pager')).toMatchObject([
    { rel: 'prev', href: '../a/' },
    { rel: 'next', href: '../c/' },
  ]);
});

it('each post is chained to those of its own folder, in whatever order they are read', async () => {
  const posts = Array.from({ length: 40 }, (_, i) => ({
    folder: 'xy'[i % 2],
    name: `p${(i * 7) % 40}`,
    year: 2000 + (i >> 2),
  }));
  const chained = await client.publish({
    'x/undated.md': '',
    ...Object.fromEntries(
      posts.map(({ folder, name, year }) => [`${folder}/${name}.md`, `---\ndate: ${year}-01-01\n---`]),
    ),
  });
  for (const post of posts) {
    const chain = posts
      .filter(({ folder }) => folder === post.folder)
      .sort((a, b) => a.year - b.year || (a.name < b.name ? -1 : 1));
    const around = [chain[chain.indexOf(post) - 1], chain[chain.indexOf(post) + 1]].filter(Boolean);
    expect(hrefsOf(await chained.text(`/${post.folder}/${post.name}/`), 'pager')).toEqual(
      around.map(({ name }) => `../${name}/`),
    );
  }
});

it('a layout can have all of that too', async () => {
  const html = await (
    await client.publish({ ...FILES, '_layout.html': '{HEAD}{CONTENT}{TAG_LINKS}{PAGER}' })
  ).text('/b/');
  expect(html).toMatch(/rel="canonical".*Bee.*rel="tag".*rel="prev"/s);
});

it('math is MathML only by a setting, and money is never math', async () => {
  const text = '$a_1 * b_2 * c$ costs $5 or $6, `$x$` \\$y$\n\n$$\nx\n- y\n$$\n\n$\\nope$';
  expect(await client.fragment('a.md', text)).not.toContain('<math');
  const html = await (await client.publish({ 'lazypress.yaml': 'math: true', 'a.md': text })).text('/a/');
  expect(select(html, 'math').map(({ display }) => display)).toEqual([undefined, 'block']);
  expect(html).toContain('costs $5 or $6');
  expect(textsOf(html, 'code')).toEqual(['$x$', '$\\nope$']);
});

it("GitHub's alerts have GitHub's classes", async () => {
  const html = await client.fragment(
    'a.md',
    '> [!NOTE]\n> *Hi*\n> > quoted\n\n> [!warning]\n>\n> Two\n\n> [!OTHER]',
  );
  expect(select(html, 'div').map((div) => [div.class, div.text.trim().split(/\s+/).join(' ')])).toEqual([
    ['markdown-alert markdown-alert-note', 'Note Hi quoted'],
    ['markdown-alert markdown-alert-warning', 'Warning Two'],
  ]);
  expect(select(html, 'blockquote')).toHaveLength(2);
});
