import { describe, expect, it } from 'vitest';
import { tarOf } from '../../support/archives.js';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { blank } from '../../support/pictures.js';
import { useRenderer } from '../../support/renderer.js';
import { serviceForTest } from '../../support/service.js';

const client = useRenderer();
const articleOf = (html) => /<article>\n(.*)<\/article>/s.exec(html)[1];
const pagesOf = async (site) => Object.keys(await site.export()).filter((name) => name.endsWith('.html'));
const faultsOf = async (site) =>
  (await site.check()).map(({ path, line, message }) => `${path}:${line} ${message}`);
const mkdocs = (settings, files) => client.publish({ 'mkdocs.yml': `site_name: S\n${settings}`, ...files });

describe('mkdocs', () => {
  it.each([
    ['', ['a/b/index.html', 'a/index.html', 'index.html', 'old/index.html']],
    ['use_directory_urls: false', ['a/b.html', 'a/index.html', 'index.html', 'old.html']],
  ])('with %j has the addresses %j', async (settings, names) => {
    const site = await mkdocs(
      `${settings}\nINHERIT: base.yml\nextra: {x: !!python/name:os.system }\nplugins:\n  - redirects:\n      redirect_maps:\n        old.md: a/b.md`,
      {
        'base.yml': 'docs_dir: !ENV [DIR, src]\nexclude_docs: |\n  secret*',
        'src/index.md': '[b](a/b.md)',
        'src/a/README.md': '',
        'src/a/b.md': '',
        'src/secret.md': '',
        'README.md': '',
      },
    );
    expect([site.revision.dialect, await pagesOf(site), await faultsOf(site)]).toEqual(['mkdocs', names, []]);
  });

  it("has Python-Markdown's ids, and leaves braces that are no attributes", async () => {
    const site = await mkdocs('markdown_extensions: [extra, pymdownx.emoji]', {
      'docs/index.md':
        '## Café -- & `x.y`\n## A\n## A\n##B {: #own }\n\nUse {name}\n\n<div markdown>\n*a*\n</div>\n\n::: a.b\n    c: d\n\n:smile:',
    });
    const html = articleOf(await site.text('/'));
    expect(select(html, 'h2').map(({ id }) => id)).toEqual(['cafe-xy', 'a', 'a_1', 'own']);
    expect(textsOf(html, 'p')).toEqual([
      'Use {name}',
      'a',
      'a.b',
      expect.stringContaining('generated'),
      '😄',
    ]);
  });

  it('reports dead nav entries and snippets, and reads nothing outside the site', async () => {
    const site = await mkdocs(
      'nav:\n  - index.md\n  - Gone: gone.md\nmarkdown_extensions: [pymdownx.snippets]',
      {
        'docs/index.md': '\n--8<-- "../../etc/passwd"',
      },
    );
    expect(await faultsOf(site)).toEqual([
      expect.stringMatching(/^docs\/index\.md:2 the included file/),
      'mkdocs.yml:4 the nav entry gone.md is not in the site',
    ]);
  });

  it('gives the line of a nav entry or a plugin, not that of an earlier mention', async () => {
    const settings = [
      '# We use macros, and had gone.md',
      'extra: {old: gone.md, kind: no-macros}',
      'plugins: [macros]',
      'nav:',
      '  - not-gone.md',
      '  - gone.md',
    ];
    const site = await mkdocs(settings.join('\n'), { 'docs/not-gone.md': '# Here' });
    expect(await faultsOf(site)).toEqual(
      expect.arrayContaining([
        'mkdocs.yml:4 macros needs Python, and is not run',
        'mkdocs.yml:7 the nav entry gone.md is not in the site',
      ]),
    );
  });

  it("parses no other page for a new title, and shows a page's own branch alone", async () => {
    const site = await mkdocs('', {
      'docs/index.md': '# Home',
      'docs/a/x.md': '# X',
      'docs/a/y.md': '# Y',
      'docs/b/z.md': '# Z',
    });
    await site.export();
    expect(
      await client.runsOf('mkdocs/body', async () => [
        await site.write('docs/a/y.md', '# <New> &lt;b&gt;'),
        await site.export(),
      ]),
    ).toBe(1);
    const html = await site.text('/a/x/');
    expect(textsOf(html, 'a', 'sidebar')).toEqual(['Close', 'Home', 'X', '<b>', 'B']);
    expect(select(html, 'a', 'pager')).toMatchObject([
      { rel: 'prev', text: 'Home' },
      { rel: 'next', href: '../y/' },
    ]);
    await site.get(`/${/_lazypress\/[^"]*css/.exec(html)[0]}`).expect('Cache-Control', /immutable/);
  });
});

it.each([
  [{ 'mkdocs.yml': 'site_name: a\nnav: [\n', 'docs/a.md': '' }, /mkdocs\.yml:2: /],
  [{ 'book.toml': '', 'src/SUMMARY.md': '- [A](a.md)\n- [B](b.md' }, /src\/SUMMARY\.md:2: /],
])('%j is refused with its line, and the live site stays', async (files, cause) => {
  const client = await serviceForTest();
  const site = await client.publish({ 'a.txt': 'live' });
  await client.upload(`/sites/${site.name}/revisions`, await tarOf(files)).expect(422, cause);
  expect(await site.text('/a.txt')).toBe('live');
});

it('an mdBook has what its summary lists, with includes, and stops one that includes itself', async () => {
  const client = await serviceForTest();
  const site = await client.publish({
    'book.toml': '[output.html.redirect]\n"/d/old.html" = "../a.html"',
    'src/SUMMARY.md': '- [A](a.md)\n- [Loop](loop.md)',
    'src/a.md': '```\n{{#include ../n:2}}|{{#include ../n::1}}|{{#include ../n:3:}}|\\{{#include x}}\n```',
    'src/loop.md': '{{#include loop.md}}',
    'src/unlisted.md': '',
    n: '1\n2\n3\n',
  });
  expect(textsOf(await site.text('/a.html'), 'code')).toEqual(['2|1|3|{{#include x}}\n']);
  await site.get('/d/old.html').expect('Location', '/a.html');
  await site.get('/unlisted.html').expect(404);
  await site.get('/loop.html').expect(500, /INCLUDE_DEPTH/);
});

it.each(['.obsidian/app.json', 'lazypress.yaml'])(
  'beside %s, a no-break space in a wikilink or a name is a space',
  async (marker) => {
    const site = await client.publish({
      [marker]: '{}',
      'a.md': '[[b\u00a0c]] [[d e]]',
      'b c.md': 'B',
      'd\u00a0e.md': 'D',
    });
    const paragraph = /<p><a.*<\/p>/.exec(await site.text('/a/'))[0];
    expect(hrefsOf(paragraph)).toEqual(['../b%20c/', '../d%C2%A0e/']);
  },
);

it("a vault's comments, unpublished notes and templates are nowhere, and its dead links are reported", async () => {
  const site = await client.publish({
    '.obsidian/templates.json': '{"folder": "T"}',
    'T/t.md': 'secret [[b]]',
    'hidden.md': '---\npublish: false\n---\nsecret [[b]] #secret',
    'c.md': '%%\n\nsecret [[b]] #secret\n%% `%%kept%%`',
    'a.md':
      '[[B#^x|block]] [[d/b#Two Words]] [md](b#Two%20Words)\n![[hidden]]\n\n![[b#^x]]\n\n![[a]] ![[p.png|40]]',
    'd/b.md': 'Block ^x\n\n## Two Words',
    'd/p.png': await blank(40, 20).png().toBuffer(),
  });
  const outputs = await site.export();
  expect(JSON.stringify(outputs)).not.toContain('secret');
  const html = articleOf(outputs['a/index.html']);
  expect([hrefsOf(html), textsOf(html, 'p', 'embed'), select(html, 'img')]).toMatchObject([
    ['../d/b/#%5Ex', '../d/b/#two-words', '../d/b/#two-words', './'],
    ['Block'],
    [{ src: '../d/p.png', width: '40' }],
  ]);
  expect([
    textsOf(outputs['d/b/index.html'], 'a', 'backlinks'),
    textsOf(outputs['c/index.html'], 'code'),
  ]).toEqual([['a'], ['%%kept%%']]);
  expect(await faultsOf(site)).toEqual(['a.md:2 dead link: nothing is called "hidden"']);
});

it("Hugo's bundles move with their page, drafts stay back, and an unknown shortcode shows its inner text", async () => {
  const site = await client.publish({
    'config.toml': 'baseURL = "/"',
    'content/s/My Trip/index.md':
      '---\nslug: away\nweight: 2\n---\n{{< box >}}Inner{{< /box >}} ![](p.png) {{</* box */>}}',
    'content/s/My Trip/p.png': await blank(4, 2).png().toBuffer(),
    'content/s/z.md': '---\nweight: 1\n---',
    'content/s/draft/index.md': '---\ndraft: true\n---',
    'content/s/draft/p.png': '',
    'layouts/index.html': '',
  });
  const outputs = await site.export();
  expect(Object.keys(outputs).filter((name) => name.startsWith('s/'))).toEqual([
    's/away/index.html',
    's/away/p.png',
    's/index.html',
    's/z/index.html',
  ]);
  expect([
    textsOf(articleOf(outputs['s/away/index.html']), 'p'),
    textsOf(outputs['s/index.html'], 'a', 'listing'),
  ]).toEqual([['Inner  {{< box >}}'], ['Z', 'My Trip']]);
  expect(await faultsOf(site)).toEqual([
    expect.stringContaining('templates are not run'),
    expect.stringMatching(/index\.md:5 the shortcode box/),
  ]);
});

describe('plain', () => {
  it('has wikilinks that resolve, titled callouts, containers and definition lists', async () => {
    const site = await client.publish({
      'a.md': '[[B#C d|x]] [[none]]\n\n> [!tip] Own\n> T\n\n::: warning Care\nW\n:::\n\nTerm\n: Meaning',
      'd/b.md': '',
    });
    const html = await site.text('/a/');
    expect([hrefsOf(html)[1], textsOf(html, 'p'), textsOf(html, 'dd')]).toEqual([
      '../d/b/#c-d',
      ['x [[none]]', 'Own', 'T', 'Care', 'W'],
      ['Meaning'],
    ]);
  });

  it.each([
    [{ 'SUMMARY.md': '- [C](c.md)\n- [A](a.md)', 'a.md': '# A', 'c.md': '# C' }, ['C', 'A', 'SUMMARY']],
    [{ 'a.md': '---\nweight: 2\n---', 'b.md': '', 'c.md': '---\nweight: 1\n---' }, ['c', 'a', 'b']],
    [{ '10-a.md': '# A', '2-b.md': '# B', '1-c.md': '# C' }, ['C', 'B', 'A']],
  ])('orders %j as %j, in its index and its sidebar', async (files, titles) => {
    const html = await (await client.publish(files)).text('/');
    expect([textsOf(html, 'a', 'listing'), textsOf(html, 'a', 'sidebar')]).toEqual([titles, titles]);
  });

  it('draws a diagram with no outside request, and leaves as code one that it cannot', async () => {
    const site = await client.publish({ 'a.md': '```mermaid\ngraph TD\nA-->B\n```\n\n```mermaid\npie\n```' });
    const html = await site.text('/a/');
    expect([textsOf(html, 'text'), textsOf(html, 'code'), html.includes('@import')]).toEqual([
      ['A', 'B'],
      ['pie\n'],
      false,
    ]);
    expect(await faultsOf(site)).toEqual([expect.stringMatching(/^a\.md:6 the diagram is shown as code/)]);
  });
});
