/** The generators and the shared settings are written once, so each is tried on every dialect that is a reader. */
import { describe, expect, it } from 'vitest';
import { hrefsOf, parseFeed, select, words } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const below = (folder, pages) =>
  Object.fromEntries(Object.entries(pages).map(([name, text]) => [folder + name, text]));

/** By dialect, a function that makes a site of some Markdown pages. */
const SITES = {
  plain: (pages) => pages,
  mkdocs: (pages) => ({ 'mkdocs.yml': 'site_name: Own', ...below('docs/', pages) }),
  mdbook: (pages) => ({
    'book.toml': '[book]\ntitle = "Own"',
    'src/SUMMARY.md': Object.keys(pages)
      .map((name) => `- [${name.slice(0, -3).toUpperCase()}](${name})\n`)
      .join(''),
    ...below('src/', pages),
  }),
  obsidian: (pages) => ({ '.obsidian/app.json': '{}', ...pages }),
  hugo: (pages) => ({ 'hugo.toml': 'title = "Own"', ...below('content/', pages) }),
  literate: (pages) => pages,
};

function publish(dialect, pages, settings = '') {
  const shared = `dialect: ${dialect}\nbaseUrl: https://example.org/\n${settings}`;
  return client.publish({ ...SITES[dialect](pages), 'lazypress.yaml': shared });
}

const POSTS = {
  'a.md': `---\ntitle: A\ndate: 2024-01-02\nlastmod: 2024-03-04\ntags: [Ink]\n---\nTeaser.\n\n<!--more-->\n\n${words(90)}`,
  'b.md': '---\ntitle: B\ndate: 2024-02-03\n---\nSecond.',
  'c.md': '---\ntitle: C\n---\nUndated.',
};

describe.each(Object.keys(SITES))('a %s site', (dialect) => {
  it('has its dated pages in three feeds, with their teasers and their last changes', async () => {
    const site = await publish(dialect, POSTS);
    const rss = await parseFeed(await site.text('/rss.xml'));
    const atom = await parseFeed(await site.text('/atom.xml'));
    const { items } = JSON.parse(await site.text('/feed.json'));
    for (const each of [rss.items, atom.items, items])
      expect(each.map(({ title }) => title)).toEqual(['B', 'A']);
    expect(items[1]).toMatchObject({
      summary: 'Teaser.',
      content_html: expect.stringContaining('word90'),
      date_modified: expect.stringMatching(/^2024-03-04/),
    });
    expect(await site.text(new URL(items[0].url).pathname)).toContain('Second.');
    expect(await site.text('/sitemap.xml')).toContain(`<loc>${items[1].url}</loc><lastmod>2024-03-04`);
  });

  it('has no feed without a dated page', async () => {
    const site = await publish(dialect, { 'c.md': POSTS['c.md'] });
    await site.get('/rss.xml').expect(404);
  });

  it('takes its title, language, logo, accent, feed and search from lazypress.yaml', async () => {
    const settings =
      'title: Shared\nlanguage: pt-BR\nlogo: https://example.org/l.svg\naccent: teal\nfeed: summary\nsearch: false';
    const site = await publish(dialect, POSTS, settings);
    const feed = JSON.parse(await site.text('/feed.json'));
    expect(feed.title).toBe('Shared');
    expect(JSON.stringify(feed)).not.toContain('word90');
    const html = await site.text(new URL(feed.items[0].url).pathname);
    expect(select(html, 'html')[0]).toMatchObject({ lang: 'pt-BR', style: '--accent: teal' });
    expect(select(html, 'img')).toMatchObject([{ class: 'logo', src: 'https://example.org/l.svg' }]);
    expect(html).not.toContain('class="site-search"');
  });
});

describe.each(['plain', 'hugo', 'obsidian'])('the tags of a %s site', (dialect) => {
  it('have feeds of their own pages', async () => {
    const site = await publish(dialect, POSTS);
    const { items } = await parseFeed(await site.text('/tags/ink/rss.xml'));
    expect(items.map(({ title }) => title)).toEqual(['A']);
  });

  it('are listed 50 pages at a time', async () => {
    const pages = Array.from({ length: 53 }, (_, at) => [
      `p${at}.md`,
      `---\ndate: ${1950 + at}-01-01\ntags: [ink]\n---\n`,
    ]);
    const site = await publish(dialect, Object.fromEntries(pages));
    const first = await site.text('/tags/ink/');
    expect(hrefsOf(first, 'listing')).toHaveLength(50);
    expect(hrefsOf(first)).toContain('page/2/');
    expect(hrefsOf(await site.text('/tags/ink/page/2/'), 'listing')).toEqual(
      ['p2', 'p1', 'p0'].map((name) => `../../../../${name}/`),
    );
  });
});
