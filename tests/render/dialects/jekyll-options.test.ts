/** What a Jekyll site keeps back, and the settings of Jekyll and its plugins. `real-tools.test.ts` has more of both. */
import { describe, expect, it } from 'vitest';
import { parseFeed, select } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const page = (head, text = '') => `---\n${head}\n---\n${text}`;
const publish = (config, files) =>
  client.publish({ '_config.yml': config, '_layouts/default.html': '{{ content }}', ...files });
const everything = async (site) => JSON.stringify(await site.exportAll());
const messagesOf = ({ diagnostics }) =>
  diagnostics.map(({ path, line, message }) => `${path}:${line} ${message}`);
const titlesOf = async (site, path) =>
  (await parseFeed(await site.text(path))).items.map(({ title }) => title);

describe('a site keeps back', () => {
  it.each([
    ['exclude: notes, secret.txt', { 'secret.txt': '' }],
    ['time: 2021-01-01', { '_posts/2022-01-01-secret.md': '' }],
    ['require_front_matter: true', { 'a.md': 'secret' }, 'a.html'],
  ])('with %j', async (config, files, name = 'secret') => {
    expect(Object.keys(await (await publish(config, files)).exportAll()).join()).not.toContain(name);
  });

  it('what _config.toml excludes', async () => {
    const site = await client.publish({
      '_config.toml': 'exclude = ["a.txt"]',
      '_layouts/x.html': '',
      'a.txt': '',
    });
    await site.get('/a.txt').expect(404);
  });

  it.each([
    [
      '',
      'a.md',
      page('title: a: b\npublished: false', 'secret'),
      /^a\.md:3 "published: false" is in front matter/,
    ],
    ['', 'a.md', '---\npublished: false\nsecret', /^a\.md:2 "published: false"/],
    ['', 'a.html', '\n---\npublished: false\n---\nsecret', /^a\.html:3 "published: false"/],
    ['', 'a.md', page('published:false', 'secret'), /^a\.md:2 "published: false"/],
    ['strict_front_matter: true', 'a.md', page('title: a: b', 'secret'), /strict_front_matter is set/],
    [
      'plugins: [jekyll-crypt]',
      'a.md',
      page('password: x', 'secret'),
      /^a\.md:2 a plugin may be meant to encrypt/,
    ],
    ['', '_posts/2020-01-01-a.md', page('date: next spring', 'secret'), /:2 "next spring" is not a date/],
  ])('with %j, %s as %j, and says why', async (config, path, text, message) => {
    const site = await publish(config, { [path]: text });
    expect(messagesOf(site)).toContainEqual(expect.stringMatching(message));
    expect(await everything(site)).not.toContain('secret');
  });

  it('a post whose unreadable front matter has a later date', async () => {
    const site = await publish('', {
      '_posts/2020-01-01-a.md': page('title: a: b\ndate: 2099-01-01', 'secret'),
    });
    expect(await everything(site)).not.toContain('secret');
  });

  it('a draft from its feeds, as jekyll-feed does', async () => {
    const site = await publish('plugins: [jekyll-feed]', {
      '_posts/2020-01-01-a.md': page('draft: true'),
      '_posts/2020-01-02-b.md': '',
    });
    expect([await titlesOf(site, '/feed.xml'), await titlesOf(site, '/rss.xml')]).toEqual([['B'], ['B']]);
  });
});

it('only the settings that Jekyll would act on are reported, each with its line', async () => {
  const site = await publish(
    'motto: Hello\nshow_drafts: true\nlsi: false\nkramdown:\n  input: GFM\n  header_offset: 1\ncsv_reader:\n  headers: false',
  );
  expect(messagesOf(site).sort()).toEqual([
    '_config.yml:2 show_drafts is not used: drafts are never published',
    '_config.yml:6 kramdown.header_offset is not used',
    '_config.yml:8 csv_reader.headers is not used',
  ]);
});

it('footnotes start at footnote_nr, and their ids have footnote_prefix', async () => {
  const site = await publish('kramdown: {footnote_nr: 5, footnote_prefix: x}', {
    'a.md': 'A[^n]\n\n[^n]: Note',
  });
  const html = await site.text('/a.html');
  expect([select(html, 'a')[0], select(html, 'ol')[0]]).toMatchObject([
    { href: '#fn:xn', text: '5' },
    { start: '5' },
  ]);
});

it('relative links are left alone where the plugin is off, or excludes the page', async () => {
  for (const option of ['enabled: false', 'exclude: [a.md]']) {
    const site = await publish(`relative_links: {${option}}`, { 'a.md': '[b](b.md)', 'b.md': '' });
    expect(select(await site.text('/a.html'), 'a')).toMatchObject([{ href: 'b.md' }]);
  }
});

it('the seo tag has the verifications and links that are configured', async () => {
  const config =
    'webmaster_verifications: {yandex: y}\nfacebook: {app_id: 12}\nsocial: {links: [https://s.example]}';
  const html = await (await publish(config, { 'index.html': page('', '{% seo %}') })).text('/');
  expect(html).toContain('<meta name="yandex-verification" content="y">');
  expect(html).toContain('<meta property="fb:app_id" content="12">');
  expect(html).toContain('"sameAs":["https://s.example"]');
});

it('dated pages have a feed where there are no posts, and keep their dates as typed', async () => {
  const site = await publish('url: https://example.org', {
    'a.md': page('title: New\ndate: March 3, 2024', '{{ page.date }}'),
    'b.md': page('title: Old\ndate: 2020-01-01'),
    'c.md': page('title: Undated\ndate: some day'),
  });
  expect((await parseFeed(await site.text('/rss.xml'))).items).toMatchObject([
    { title: 'New', isoDate: '2024-03-03T00:00:00.000Z', guid: 'https://example.org/a.html' },
    { title: 'Old' },
  ]);
  expect(await site.text('/a.html')).toBe('<p>March 3, 2024</p>\n');
});

it.each([
  [
    '<body><div class="site-search" id="s"></div></body>',
    '<body><div class="site-search" id="s"></div>SCRIPT</body>',
  ],
  [
    "<body><p>A</p><div\n class='a site-search'>\n</div>B",
    "<body><p>A</p><div\n class='a site-search'></div>SCRIPTB",
  ],
  ['<!-- <body> --><body a=">">A', '<!-- <body> --><body a=">">BOXSCRIPTA'],
  [
    '<!doctype html><html><title>T</title><h1>A</h1>',
    '<!doctype html><html><title>T</title>BOXSCRIPT<h1>A</h1>',
  ],
  ['<form class="site-search"><input></form>', 'BOXSCRIPT<form class="site-search"><input></form>'],
])('the search box has its place in %j', async (layout, expected) => {
  const site = await publish('', { 'lazypress.yaml': 'search: true', 'index.html': page('', layout) });
  const html = await site.text('/');
  expect(
    html.replace('<div class="site-search"></div>', 'BOX').replace(/<script.*<\/script>/, 'SCRIPT'),
  ).toBe(expected);
});

describe('a CSV file', () => {
  const LIST = page('', '{% for row in site.data.people %}{{ row.name }}/{{ row.town }};{% endfor %}');
  const withData = (text) => publish('', { '_data/people.csv': text, 'a.txt': LIST });

  it.each([
    'name, town\nAnn , "Leeds, UK"\nBo,\n',
    ',\n  \nname,town\nAnn,"Leeds, UK"\n,\nBo,\n \n',
    'name\ttown\tage\nAnn\tLeeds, UK\t1\nBo\t\t2\n',
  ])('%j has two rows', async (text) => {
    const site = await withData(text);
    expect([await site.text('/a.txt'), await site.check()]).toEqual(['Ann/Leeds, UK;Bo/;', []]);
  });

  it.each([
    ['People\n\nname,town\nAnn,Leeds\n', 'no name for column 2'],
    ['People;\nname;town\nAnn;Leeds\n', 'no name for column 2'],
    ['People\nname;town\nAnn;Leeds\n', 'no name for column 2'],
    ['name,name\nAnn,Leeds\n', '"name" twice'],
  ])('%j has no header, and check says so', async (text, cause) => {
    expect(await (await withData(text)).check()).toMatchObject([
      { path: '_data/people.csv', line: 1, message: expect.stringContaining(cause) },
    ]);
  });
});
