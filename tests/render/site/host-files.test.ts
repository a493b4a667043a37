import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

it.each([
  ['static/', { 'hugo.toml': '', 'content/a.md': 'A', 'content/b.md': 'B' }],
  ['assets/', { 'hugo.toml': 'staticDir = "assets"', 'content/a.md': 'A', 'content/b.md': 'B' }],
  ['docs/', { 'mkdocs.yml': 'site_name: S', 'docs/a.md': 'A', 'docs/b.md': 'B' }],
])("_redirects and _headers in %s apply, as do the root's", async (folder, files) => {
  const site = await client.publish({
    ...files,
    [`${folder}_redirects`]: '/old /a/\n/b/* /404.html 404!\n/lost /nowhere/',
    [`${folder}_headers`]: '/*\n  X-Own: yes',
    _redirects: '/old /b/\n/older /a/',
  });
  const locationOf = async (path) => (await site.get(path).expect(301)).headers.location;
  expect([await locationOf('/old'), await locationOf('/older')]).toEqual(['/a/', '/a/']);
  expect((await site.get('/a/')).headers['x-own']).toBe('yes');
  for (const path of ['/b/', '/_headers', '/_redirects']) await site.get(path).expect(404);
  expect(site.diagnostics).toContainEqual(expect.objectContaining({ path: `${folder}_redirects`, line: 3 }));
});

it("a rule of _headers holds at each of its page's addresses, and at no other file's", async () => {
  const site = await client.publish({
    'x.html': '',
    'y/index.html': '',
    'z.css': '',
    _headers: '/*.html\n  X-Page: yes\n/x\n  X-Bare: yes\n/y/\n  X-Bare: yes',
  });
  const marksOf = async (path) => {
    const { headers } = await site.get(path).expect(200);
    return [headers['x-page'], headers['x-bare']];
  };
  for (const path of ['/x', '/x.html', '/y/', '/y/index.html'])
    expect(await marksOf(path), path).toEqual(['yes', 'yes']);
  expect(await marksOf('/z.css')).toEqual([undefined, undefined]);
});

it('a header that makes its rule too large is named, and the others are sent', async () => {
  const site = await client.publish({
    'a.md': '',
    _headers: `/*\n  X-Long: ${'a'.repeat(8000)}\n  X-Short: yes`,
  });
  expect(site.diagnostics).toMatchObject([{ path: '_headers', line: 2 }]);
  expect((await site.get('/a/')).headers['x-short']).toBe('yes');
});
