/** Pages that run out of time or memory, on the real service, whose watchdog ends the worker. */
import { describe, expect, it } from 'vitest';
import { tarOf } from '../support/archives.js';
import { workersOf } from '../support/process.js';
import { serviceForTest, useService } from '../support/service.js';

const client = useService({ LAZYPRESS_MAX_RENDER_MS: '400', LAZYPRESS_MAX_RENDER_BYTES: '1GiB' });
const OUT_OF_TIME = 'the render time exceeds the limit of 400 ms (LAZYPRESS_MAX_RENDER_MS)';
const ERRORS_FILE = '.lazypress-errors';

const listWorkers = () => workersOf({ run: { child: process } });
const errorsOf = async (site) =>
  (await site.check())
    .filter(({ severity }) => severity === 'error')
    .map(({ path, message }) => [path, message]);
const wordsOf = async (site) =>
  (await site.get('/_lazypress/search/words/0.json').expect(200)).body.map(([word]) => word);

describe('a page that only the watchdog can stop', () => {
  // Markdown cannot be interrupted, and this much of it takes several seconds.
  const SLOW = '[a](b) *c* '.repeat(500_000);
  const HEALTHY = {
    'mkdocs.yml': 'site_name: A',
    'docs/a.md': '---\ndate: 2020-01-01\n---\n# Alder',
    'docs/z.md': '# Zelkova',
    _redirects: '/old /a/ 301!',
  };

  it.each([
    ['text', `---\ntitle: Slow\ndate: 2021-01-01\n---\n${SLOW}`],
    ['title', `# ${SLOW}`],
  ])('fails alone when its %s is too slow', async (part, text) => {
    const site = await client.publish({ ...HEALTHY, 'docs/slow.md': text }, { name: `slow-${part}` });
    expect(await wordsOf(site)).toEqual(['alder', 'zelkova']);
    expect(await site.text('/rss.xml')).toContain('Alder');

    // The limit has been paid once, so no more workers are ended.
    const workers = listWorkers();
    expect(await errorsOf(site)).toEqual([['docs/slow.md', OUT_OF_TIME]]);
    expect((await site.get('/slow/').expect(500)).body.detail).toBe(`docs/slow.md: ${OUT_OF_TIME}`);
    const files = await site.exportAll({ skipErrors: true });
    expect(files[ERRORS_FILE]).toBe(`docs/slow.md: ${OUT_OF_TIME}\n`);
    expect(files['z/index.html']).toBe(await site.text('/z/'));
    await site.api('GET', '/address?source=docs/z.md').expect(200, { path: '/z/' });
    expect(workers).toEqual(expect.arrayContaining(listWorkers()));
  });

  it('lets requireCheck hold a new dead link, and pass an innocent edit', async () => {
    const files = { ...HEALTHY, 'docs/slow.md': `# ${SLOW}` };
    const site = await client.publish(files, { name: 'slow-title' });
    await site.configure({ requireCheck: 'links' });
    await site.write('docs/z.md', '# Zelkova\n\nMore.');
    const dead = await tarOf({ ...files, 'docs/z.md': '[Gone](gone.md)' });
    const { body } = await client.upload(`/sites/${site.name}/revisions`, dead).expect(422);
    expect(body.diagnostics).toMatchObject([{ path: 'docs/z.md', message: 'broken link: gone.md' }]);
  });

  it('is left out of the search when it runs out of memory', async () => {
    const small = await serviceForTest({ LAZYPRESS_MAX_RENDER_BYTES: '64MiB' });
    const site = await small.publish({ ...HEALTHY, 'docs/greedy.md': `---\ntitle: Greedy\n---\n${SLOW}` });
    expect(await wordsOf(site)).toEqual(['alder', 'zelkova']);
    expect((await site.get('/greedy/').expect(500)).body.detail).toMatch(/^docs.greedy.md: .*RENDER_BYTES/);
  });
});

it('front matter that crashes V8 fails no other page', async () => {
  // The parser survives its first stack overflow. The second comes while V8 compiles a regular expression.
  const deep = `---\na: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n---\n`;
  const site = await client.publish({
    '_config.yml': '',
    'a.html': '---\n---\nA',
    'b.md': deep,
    'c.md': deep,
  });
  expect(await site.text('/a.html')).toBe('A');
});

it('a loop of cached includes runs out of time, though each of them is quick', async () => {
  const site = await client.publish({
    '_config.yml': '',
    '_includes/x.html': '{{ include.n }}',
    'a.html': '---\n---\n{% include_cached x.html n=1 %}',
    'slow.html':
      '---\n---\n{% for i in (1..9999) %}{% for j in (1..9999) %}{% include_cached x.html n=i m=j %}{% endfor %}{% endfor %}',
  });
  expect((await site.get('/slow.html').expect(500)).body.detail).toMatch(/^slow.html.*RENDER_MS/);
  expect(await site.text('/a.html')).toBe('1');
});
