import { describe, expect, it } from 'vitest';
import { hrefsOf, parseFeed, post } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const statuses = async (site, paths) => Promise.all(paths.map(async (path) => (await site.get(path)).status));
const everything = async (site) => JSON.stringify(await site.export());

describe('a draft', () => {
  const secret = (head) =>
    `---\ntitle: Secret\ndate: 2020-01-02\ntags: [secret]\naliases: [/secret-alias]\n${head}\n---\nSecret`;

  it.each([
    ['b.md', secret('published: false')],
    ['b.md', secret('Published: "no"')],
    ['b.md', secret('publish: false')],
    ['b.md', secret('status: Draft')],
    ['b.md', secret('draft:true')],
    ['b.md', secret('note: a: b\ndraft: true # for now')],
    ['b.md', secret('draft: false\ndraft: true')],
    ['b.md', '+++\npublished = false\n+++\nSecret'],
    ['b.st', secret('published: false')],
    ['_drafts/b.md', secret('')],
    ['_drafts/b.md', '---\ntitle: [Secret\n---\n'],
    ['blog/_drafts/deep/b.md', secret('permalink: /b/')],
    ['_drafts/b.png', 'Secret'],
    ['b.md~', secret('')],
    ['b.md.bak', secret('')],
    ['#b.md#', secret('')],
  ])('%s with %j leaves no trace', async (path, text) => {
    const site = await client.publish({ 'a.md': post('A', '2020-01-01'), [path]: text });
    const addresses = [
      '/b/',
      '/b.gmi',
      `/${encodeURIComponent(path)}`,
      '/_drafts/',
      '/_drafts/b/',
      '/tags/secret/',
      '/secret-alias',
    ];
    expect(await statuses(site, addresses)).toEqual(addresses.map(() => 404));
    expect(await everything(site)).not.toMatch(/secret|_drafts/i);
  });

  it('takes its own files with it, but none that a published page shows or lives beside', async () => {
    const draft = '---\ndraft: true\n---\n![](x.png)';
    const site = await client.publish({
      'a.md': '![](trip/shared.png)',
      'trip/index.md': draft,
      'trip/x.png': '1',
      'trip/deep/y.png': '2',
      'trip/shared.png': '3',
      'memo.md': draft,
      'memo.assets/x.png': '4',
      'notes/_index.md': draft,
      'notes/public.md': 'Public',
      'notes/x.png': '5',
    });
    expect(Object.keys(await site.export()).filter((name) => name.endsWith('.png'))).toEqual([
      'notes/x.png',
      'trip/shared.png',
    ]);
    expect(
      await statuses(site, ['/trip/x.png', '/trip/deep/y.png', '/memo.assets/x.png', '/trip/shared.png']),
    ).toEqual([404, 404, 404, 200]);
    await site.write('trip/index.md', '![](x.png)');
    await site.get('/trip/x.png').expect(200);
  });
});

it.each([
  ['plain', { 'a.md': post('A', '2099-01-01') }, 'a.md', 3],
  ['kagami', { '.src/index.md': '', '.src/a.md': '# A\n<!-- created 2099/01/01 -->' }, '.src/a.md', 2],
  ['vienna', { '.vienna.sh': '', 'a.htm': '<!--\ndate: 2099-01-01\n-->\nA' }, 'a.htm', 2],
  ['unk', { 'I/a.lht': 'A\n<!-- created 2099-01-01 -->' }, 'I/a.lht', 2],
])('a %s page of the future is published, with a warning', async (_, files, path, line) => {
  const site = await client.publish(files);
  expect(site.diagnostics).toContainEqual({
    severity: 'warning',
    path,
    line,
    message: expect.stringMatching(/future/),
  });
  expect((await parseFeed(await site.text('/rss.xml'))).items).toHaveLength(1);
});

describe('a forced error in _redirects', () => {
  const files = {
    'a.md': post('A', '2020-01-01'),
    '404.html': 'Not here',
    'private/b.md': post('Secret', '2020-01-02'),
    'private/c.html': 'Secret',
    'private/deep/index.html': 'Secret',
  };

  it.each([
    ['/private/* /404 404!', 404],
    ['/private/* /404.html 410!', 410],
    ['/private/* /gone 404!', 404],
    ['/private/* 403!', 403],
    ['/private/* /404 401!', 401],
    ['/priv* /404 451!', 451],
    ['/private/* 200! Role=admin', 404],
    ['/private/* /private/:splat 200! Role=admin,editor', 404],
    [
      '/private/b /404 404!\n/private/c /404 404!\n/private/deep/index.html /404 404!\n/private /404 404!',
      404,
    ],
  ])(
    '%j hides pages by every spelling, and from the export, listings and feeds',
    async (_redirects, status) => {
      const site = await client.publish({ ...files, _redirects });
      for (const path of [
        '/private/b/',
        '/private/b',
        '/private/b/index.html',
        '/private%2Fc.html',
        '/%70rivate/c',
        '/private/deep/index%2Ehtml',
      ])
        await site.get(path).expect(status, 'Not here');
      expect(await everything(site)).not.toMatch(/Secret|private\/b/);
    },
  );

  it('gives way to an earlier rule, and an unforced one gives way to the page', async () => {
    const site = await client.publish({
      ...files,
      _redirects: '/private/c.html /private/c.html 200!\n/private/* /404 404!\n/a /404 404',
    });
    expect(await statuses(site, ['/private/c.html', '/private/b/', '/a/'])).toEqual([200, 404, 200]);
  });

  it('warns when its target is missing', async () => {
    const { diagnostics } = await client.publish({ 'a.md': 'A', _redirects: '\n/private/* /nowhere 404!' });
    expect(diagnostics).toEqual([
      { severity: 'warning', path: '_redirects', line: 2, message: 'the target /nowhere is not in the site' },
    ]);
  });

  it.each([
    [{ '.src/index.md': '{LIST}', '.src/b.md': '# Secret\n<!-- created 2020/01/01 -->' }, '/b.htm'],
    [{ '.vienna.sh': '', 'b.htm': '<!--\ntitle: Secret\ndate: 2020-01-01\n-->' }, '/b'],
    [{ 'I/a.lht': 'A\n<!-- created 2020-01-01 -->', 'I/b.lht': 'Secret\n<!-- created 2020-01-01 -->' }, '/b'],
    [{ 'lazypress.yaml': 'dialect: literate', 'a.js': '', 'b/secret.js': '// Secret' }, '/b/*'],
  ])('holds in every dialect: %j', async (sources, from) => {
    expect(await everything(await client.publish(sources))).toMatch(/secret/i);
    expect(await everything(await client.publish({ ...sources, _redirects: `${from} 404!` }))).not.toMatch(
      /secret/i,
    );
  });
});

it('a forced redirect or rewrite is in the export as it is served', async () => {
  const site = await client.publish({
    'old/a.md': 'Old',
    'old/b.txt': 'Old',
    'new/a.md': 'New',
    'x.txt': 'Old',
    'y.txt': 'New',
    _redirects: '/old/* /new/:splat 301!\n/x.txt /y.txt 200!',
  });
  const outputs = await site.export();
  expect([hrefsOf(outputs['old/a/index.html']), outputs['old/b.txt'], outputs['x.txt']]).toEqual([
    [expect.stringContaining('new/a/')],
    undefined,
    'New',
  ]);
});

it.each(['_headers', '_HEADERS'])('a root %s is never served', async (name) => {
  const site = await client.publish({
    'a.md': 'A',
    [name]: '/*\n  Basic-Auth: me:secret',
    _redirects: `/h /${name} 200`,
  });
  expect(await statuses(site, [`/${name}`, '/h'])).toEqual([404, 404]);
  expect(await everything(site)).not.toContain('secret');
  expect(site.diagnostics).toContainEqual(
    expect.objectContaining({ path: name, message: expect.stringMatching(/Basic-Auth protects nothing/) }),
  );
});
