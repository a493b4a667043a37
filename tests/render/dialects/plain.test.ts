import { describe, expect, it } from 'vitest';
import { hrefsOf, parseFeed, post, select, textsOf, words } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const page = (head, body = '') => `---\n${head}\n---\n${body}`;
const listed = async (site, path) => textsOf(await site.text(path), 'a', 'listing');
const NASTY = `<script>"$(x)" & 'y' {TITLE} ]]>`;

describe('addresses', () => {
  it('follow the files, and front matter where it asks', async () => {
    const site = await client.publish({
      'notes/a.MD': '',
      'one/_index.md': '',
      'one/README.md': '',
      'two/README.md': '',
      'b.md': page('slug: bee'),
      'c.md': '+++\npath = "2020/01/02/see"\n+++',
      'd.md': page('permalink: /dee.html'),
      'e.md': page('draft: true'),
      '404.md': '',
    });
    expect(Object.keys(await site.export())).toEqual([
      '2020/01/02/see/index.html',
      '404.html',
      'atom.xml',
      'bee/index.html',
      'dee.html',
      'feed.json',
      'index.html',
      'notes/a/index.html',
      'notes/index.html',
      'one/README/index.html',
      'one/index.html',
      'rss.xml',
      'sitemap.xml',
      'two/index.html',
    ]);
  });

  it('include aliases, as 301s', async () => {
    const site = await client.publish({ 'é.md': page('aliases: [old.html, /was/here]') });
    for (const path of ['/old.html', '/was/here', '/was/here/'])
      await site.get(path).expect(301).expect('Location', '/%C3%A9/');
  });

  it('go to a static file before a generated output', async () => {
    const site = await client.publish({
      'a.md': post('A', '2020-01-01'),
      'index.html': 'mine',
      'rss.xml': 'feed',
    });
    expect([await site.text('/'), await site.text('/rss.xml')]).toEqual(['mine', 'feed']);
  });

  it('cannot leave the site', async () => {
    const site = await client.publish({ 'a.md': page('path: ../../x\naliases: [".git/x"]') });
    expect(site.diagnostics).toMatchObject([{ line: 2 }, { line: 3 }]);
    expect(Object.keys(await site.export())).toEqual(['a/index.html', 'index.html', 'sitemap.xml']);
  });
});

describe('a page', () => {
  it('takes its title from front matter, its first heading or its name, and shows it once', async () => {
    const site = await client.publish({
      'a.md': page('title: 1.10'),
      'b.md': '```\n# no\n```\n# *Bee*',
      'c.md': 'Text',
    });
    expect(await listed(site, '/')).toEqual(['1.10', 'Bee', 'c']);
    const alone = await client.publish({ 'b.md': '# Bee' });
    expect(textsOf(await alone.text('/b/'), 'h1')).toEqual(['Bee']);
  });

  it('shows its dates and authors', async () => {
    const site = await client.publish({ '2020-10-22-a.md': page('updated: 2021-01-02\nauthors: [Ann, Bo]') });
    expect(textsOf(await site.text('/2020-10-22-a/'), 'p')[0]).toBe(
      'October 22, 2020 · updated January 2, 2021 · Ann, Bo',
    );
  });

  it.each([
    ['---\ntitle: ok\n  bad: indent\n---\n', 3],
    ['\n\n+++\ntitle = "ok"\nbad\n+++\n', 5],
    ['---\ntitle: never closed\n', 1],
    ['---\na: b\ntags: [open\n---\n', 3],
  ])(
    'with the broken front matter %j is a 500 that names line %i, and spoils no other',
    async (text, line) => {
      const site = await client.publish({ 'bad.md': text, 'good.md': post('Good', '2020-01-01') });
      expect((await site.get('/bad/').expect(500)).body.detail).toMatch(new RegExp(`^bad\\.md:${line}: `));
      expect(site.diagnostics).toMatchObject([{ severity: 'error', path: 'bad.md', line }]);
      expect(await listed(site, '/')).toEqual(['Good']);
      await site.get('/rss.xml').expect(200);
    },
  );

  it('has the addresses in a srcset and an object rewritten', async () => {
    const html = (up) =>
      `<picture><source srcset="${up}a.png, ${up}b,c.png?x&amp;y 2x,//o.example/a.png 3x"></picture> <object data="${up}a.png"></object>`;
    const site = await client.publish({ 'p.md': html(''), 'a.png': '', 'b,c.png': '' });
    expect(await site.text('/p/')).toContain(html('../').replace('b,c', 'b%2Cc'));
  });

  it('has its links to sources and images rewritten, and no others', async () => {
    const links = [
      '../b.md#x',
      '/b.md',
      'c%20d.md',
      '/x/y',
      '../notes',
      'https://o.example/b.md',
      '#top',
      '../gone/',
    ];
    const site = await client.publish({
      'notes/a.md': `<div class="t">\n\n${links.map((href) => `[.](${href})`).join(' ')} <a href='../b.md'>.</a>\n\n</div>\n\n![](p.png) <img src=p.png>`,
      'notes/c d.md': '',
      'notes/p.png': '',
      'b.md': page('path: moved'),
    });
    const html = await site.text('/notes/a/');
    expect(hrefsOf(html, 't')).toEqual([
      '../../moved/#x',
      '../../moved/',
      '../c%20d/',
      '../../x/y',
      '../',
      'https://o.example/b.md',
      '#top',
      '../gone/',
      '../../moved/',
    ]);
    expect(select(html, 'img').map(({ src }) => src)).toEqual(['../p.png', '../p.png']);
  });

  it('in the theme, with search off, needs no script and no other request, and links relatively', async () => {
    const html = await (
      await client.publish({
        'lazypress.yaml': 'search: false',
        'n/a.md': post('A', '2020-01-01'),
        'b.md': '',
      })
    ).text('/n/a/');
    expect(html).not.toMatch(/<script|src=|@import|url\(|rel="stylesheet"/);
    expect(hrefsOf(html)).toEqual(['../../', '../../rss.xml', '../../atom.xml', '../../feed.json']);
  });

  it('keeps a title as text everywhere', async () => {
    const site = await client.publish({
      'a.md': page(`title: ${JSON.stringify(NASTY)}\ndescription: <b> & c\ndate: 2020-01-01`),
    });
    expect(textsOf(await site.text('/a/'), 'h1')).toEqual([NASTY]);
    expect(await listed(site, '/')).toEqual([NASTY]);
    expect((await parseFeed(await site.text('/rss.xml'))).items).toMatchObject([
      { title: NASTY, contentSnippet: '<b> & c' },
    ]);
    await site.write('_layout.html', '<p title="{TITLE}">{title}</p>');
    expect(select(await site.text('/a/'), 'p')).toEqual([{ title: NASTY, text: NASTY }]);
  });
});

describe('an index', () => {
  it('lists the newest first, then undated pages and folders by title, below its own page', async () => {
    const site = await client.publish({
      'index.md': 'Welcome',
      'old.md': post('Old', '2019-01-01'),
      'bundle/index.md': post('New', '2021-01-01'),
      'z.md': '# apple',
      'a.md': '# Zebra',
      'misc/deep/x.md': '',
    });
    expect(await site.text('/')).toContain('Welcome');
    expect(await listed(site, '/')).toEqual(['New', 'Old', 'apple', 'misc/', 'Zebra']);
    expect(await listed(site, '/misc/')).toEqual(['deep/']);
  });

  it('at the root lists all pages, when the root has only folders', async () => {
    const site = await client.publish({ 'posts/a.md': post('A', '2020-01-01'), 'logo.png': '' });
    expect(await listed(site, '/')).toEqual(['A', 'posts/']);
  });

  it('comes in pages of 50, and the feed holds the newest 50', async () => {
    const posts = Array.from({ length: 101 }, (_, i) => [`p/${i}.md`, post(`P${i}`, `${1900 + i}-01-01`)]);
    const site = await client.publish(posts, { strip: 0 });
    expect(await listed(site, '/p/')).toHaveLength(50);
    expect((await listed(site, '/p/page/2/'))[0]).toBe('P50');
    expect(hrefsOf(await site.text('/p/page/2/'), 'pager')).toEqual(['../../', '../3/']);
    expect(await listed(site, '/p/page/3/')).toEqual(['P0']);
    await site.get('/p/page/4/').expect(404);
    const { items } = await parseFeed(await site.text('/rss.xml'));
    expect([items.length, items[0].title, items[49].title]).toEqual([50, 'P100', 'P51']);
  });
});

describe('the feed', () => {
  it('has absolute links, RFC 822 dates, and descriptions or the first 80 words', async () => {
    const site = await client.publish({
      'lazypress.yaml': 'title: Notes\ndescription: Mine\nbaseUrl: https://n.example/blog',
      'a b.md': `<!-- created 2020-01-02 -->\n# Title\n\n${words(100)}`,
      'c.md': page('date: 2021-03-04T05:06:07+01:00\ndescription: Stated'),
      'undated.md': '',
    });
    expect(await parseFeed(await site.text('/rss.xml'))).toMatchObject({
      title: 'Notes',
      description: 'Mine',
      link: 'https://n.example/blog/',
      lastBuildDate: 'Thu, 04 Mar 2021 04:06:07 GMT',
      items: [
        { link: 'https://n.example/blog/c/', pubDate: 'Thu, 04 Mar 2021 04:06:07 GMT', content: 'Stated' },
        { link: 'https://n.example/blog/a%20b/', content: `${words(80)}…` },
      ],
    });
  });
});

describe('a layout', () => {
  it("is filled in one pass with the page's values, the site's macros and front matter", async () => {
    const site = await client.publish({
      'lazypress.yaml': 'title: Site\nmacros:\n  FOOT: <i>{TITLE}</i>',
      '_layout.html':
        '{SITE_TITLE}|{TITLE}|{CREATED}|{UPDATED}|{DOC_ROOT}|{FOOT}|{mood}|{tags}|{NONE}|<script>{a}</script>{TOC}{CONTENT}',
      'n/a.md': page('title: T\ndate: 2020-10-22\nmood: <glad>\ntags: [x, y]', '## H\n\n{TITLE}'),
    });
    expect(await site.text('/n/a/')).toMatch(
      /^Site\|T\|October 22, 2020\|\|\.\.\/\.\.\|<i>\{TITLE\}<\/i>\|&lt;glad&gt;\|x, y\|\|<script>\{a\}<\/script><nav class="toc".*href="#h".*<p>\{TITLE\}<\/p>/s,
    );
    expect(await listed(site, '/n/')).toEqual(['T']);
  });
});
