import { describe, expect, it } from 'vitest';
import { hrefsOf, post, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const at = (address, text = '') => `---\npermalink: ${address}\n---\n${text}`;
const messages = ({ diagnostics }) => diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

it('however a link names a source, in any markup, it leads to where that page went', async () => {
  const spellings = {
    '/moved/': [
      'b',
      './b',
      'b.html',
      'b.htm',
      'b/',
      '../b/',
      'b/index.html',
      'B.MD',
      '/s/b',
      '/s/b.html',
      '@/s/b.md',
      '@/b.md',
      '../s/b',
      '..%5Cs%5Cb.md',
    ],
    '/moved/?q#x': ['b?q#x'],
    '/s/c%20d/': ['c%20d', 'C%20D.markdown'],
    '/trip/': ['bundle', 'bundle/', 'bundle/index', 'bundle/index.html'],
    '/s/x.png': ['x.png', 'X.PNG', '../x.png'],
    '/s/page.html': ['page.html'],
    '/s/a/missing': ['missing'],
    '/rss.xml': ['/rss.xml'],
  };
  const hrefs = Object.values(spellings).flat();
  const html = `<div class="links">${hrefs.map((href) => `<a href="${href}">x</a>`).join('')}</div>`;
  const sources = {
    'a.md': `<div class="links">\n\n${hrefs.map((href) => `[x](${href})`).join(' ')}\n\n</div>`,
    'a.phtml': html,
    'a.lht': html,
    'a.schmaltz': html,
  };
  for (const [name, text] of Object.entries(sources)) {
    const site = await client.publish({
      'keep.txt': '',
      [`s/${name}`]: text,
      's/b.md': at('/moved/'),
      's/c d.markdown': '',
      's/bundle/index.md': at('/trip/'),
      's/x.png': '',
      's/page.html': '',
      's/page.md': '',
    });
    const reached = hrefsOf(await site.text('/s/a/'), 'links').map((href) =>
      new URL(href, 'http://x/s/a/').href.slice('http://x'.length),
    );
    expect(reached, name).toEqual(
      Object.entries(spellings).flatMap(([address, list]) => list.map(() => address)),
    );
  }
});

it('a link that works in the browser as typed keeps its meaning, and one to a missing page mends when the page comes', async () => {
  const site = await client.publish({ 's/a.md': '[x](../b/) [y](c)', 's/b.md': '', 'b.md': '' });
  expect(hrefsOf(await site.text('/s/a/')).slice(1, 3)).toEqual(['../b/', 'c']);
  await site.write('s/c.md', '');
  expect(hrefsOf(await site.text('/s/a/'))[2]).toBe('../c/');
});

it('an address or a target may leave out .html, and a target may name a source', async () => {
  const site = await client.publish({
    'about.html': 'About',
    'both.html': 'File',
    'both/index.html': 'Folder',
    'ruled.html': '',
    'b.md': at('/moved/', '[x](/about)'),
    _redirects:
      '/us /about 200\n/ruled /about\n/x /b.md\n/y /b#z 302\n/old/index.html /about\n/* /both.html 200',
  });
  for (const path of ['/about', '/us'])
    await site.get(path).expect(200, 'About').expect('Content-Type', /html/);
  for (const [path, to] of [
    ['/both', '/both/'],
    ['/ruled', '/about'],
    ['/x', '/moved/'],
    ['/y', '/moved/#z'],
    ['/old/index.html', '/about'],
  ])
    expect(new URL((await site.get(path)).headers.location, `http://x${path}`).href).toBe(`http://x${to}`);
  expect(site.diagnostics).toEqual([]);
});

it("a relative alias is below the page's folder too", async () => {
  const site = await client.publish({
    'keep.txt': '',
    's/a.md': '---\naliases: [./old, bare, ../t/up]\nredirect_from: /jekyll/\n---',
    's/b/index.md': '---\naliases: [./older]\n---',
  });
  for (const path of ['/old/', '/s/old/', '/bare/', '/s/bare/', '/t/up/', '/jekyll/', '/s/older/'])
    await site.get(path).expect(301);
  expect(site.diagnostics).toEqual([]);
});

describe('_redirects', () => {
  it.each(['/p /p/ 301!', '/p/ /p 301!', '/* /:splat 301!', '/p/index.html /p/ 301!', '/p /p/?x=1 302!'])(
    '%j does not redirect a page to itself',
    async (_redirects) => {
      const site = await client.publish({ 'p.md': 'Page', _redirects });
      await site.get('/p/').expect(200);
      expect([site.diagnostics, (await site.export())['p/index.html']]).toEqual([
        [],
        expect.stringContaining('Page'),
      ]);
    },
  );

  it.each([
    ['/a /b\n/in /a\n/b /a', 'line 1 (/a), line 3 (/b)'],
    ['/a/* /b/:splat\n/b/* /a/:splat', 'line 1 (/a/*), line 2 (/b/*)'],
    ['/* /en/:splat 301!', 'line 1 (/*)'],
    ['/p /was/ 301!', 'line 1 (/p)'],
  ])('%j is a loop, with one warning that names its rules', async (_redirects, rules) => {
    const site = await client.publish({ 'p.md': '---\naliases: [/was]\n---', _redirects });
    expect(messages(site)).toEqual([`warning: these rules redirect in a loop: ${rules}`]);
  });

  it('passes on what it matched as it came, but never as another host', async () => {
    const site = await client.publish({
      'a.md': '',
      _redirects:
        '/at/* https://example.org/:splat\n/u/:name https://example.org/:name\n/in/* /:splat\n/on/* https://example.org:splat',
    });
    for (const rest of ['@me/a:b%2Fc', 'a,b;c=d+e', 'caf%c3%a9/', '100%25', 'a//b', 'x/index.html'])
      await site.get(`/at/${rest}`).expect('Location', `https://example.org/${rest}`);
    await site.get('/u/@me').expect('Location', 'https://example.org/@me');
    for (const path of ['/in//example.net', '/in/%5Cexample.net'])
      expect(new URL((await site.get(path)).headers.location, `http://x${path}`).host).toBe('x');
    await site.get('/on/@example.net').expect('Location', 'https://example.org%40example.net');
  });
});

describe('where two want one address', () => {
  it.each([
    [{ 'README.md': 'Loser', 'home.md': at('/', 'Winner') }, '/', '/README/'],
    [{ 'index.md': 'Loser', 'z.md': at('/', 'Winner') }, '/', '/index.md/'],
    [{ 'a.md': at('/x', 'Winner'), 'b.md': at('/x/', 'Loser') }, '/x/', '/b/'],
    [{ 'a.md': 'Loser', 'a.markdown': 'Winner' }, '/a/', '/a.md/'],
    [{ 'a.md': 'Winner', 'a/index.md': 'Loser' }, '/a/', '/a/index.md/'],
  ])('of %j, one wins and the other moves, with its links', async (files, won, moved) => {
    const loser = Object.keys(files).find((name) => files[name].endsWith('Loser'));
    const site = await client.publish({ ...files, 'link.md': `[x](${loser})` });
    expect([await site.text(won), await site.text(moved)]).toEqual([
      expect.stringContaining('Winner'),
      expect.stringContaining('Loser'),
    ]);
    expect(hrefsOf((await site.export())['link/index.html'])[1]).toBe(`..${moved}`);
    expect(messages(site)).toEqual([
      expect.stringMatching(`^warning: .* both claim ${won}, so ${loser} is at ${moved}$`),
    ]);
  });

  it('the first page keeps a shared alias', async () => {
    const site = await client.publish({
      'a.md': '---\naliases: [/old]\n---',
      'b.md': '---\naliases: [/old]\n---',
    });
    await site.get('/old/').expect('Location', /\/a\/$/);
    expect([messages(site), Object.keys(await site.export())]).toEqual([
      [expect.stringMatching(/^warning: .*alias of a\.md/)],
      expect.arrayContaining(['old/index.html']),
    ]);
  });

  it('a README beside an index.html has an address of its own', async () => {
    const site = await client.publish({
      'index.html': 'Home',
      'README.md': '# Read',
      'd/index.html': 'D',
      'd/readme.md': '[x](../README.md) [y](.)',
    });
    expect([await site.text('/'), textsOf(await site.text('/README/'), 'h1')]).toEqual(['Home', ['Read']]);
    expect(hrefsOf(await site.text('/d/readme/')).slice(1, 3)).toEqual(['../../README/', '../']);
  });
});

it('subfolders are on the first part of a long index', async () => {
  const posts = Array.from({ length: 60 }, (_, i) => [`blog/${i}.md`, post(`P${i}`, '2020-01-01')]);
  const site = await client.publish({
    ...Object.fromEntries(posts),
    'a.md': '',
    'blog/zoo/a.md': '',
    'blog/more/index.md': '# More',
    'blog/more/b.md': '',
  });
  expect(textsOf(await site.text('/blog/'), 'a', 'listing').slice(0, 3)).toEqual(['More', 'zoo/', 'P0']);
});
