import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const ERRORS_FILE = '.lazypress-errors';
const errorsOf = async (site) => (await site.check()).filter(({ severity }) => severity === 'error');

const withInclude = (name, text) => ({
  '_config.yml': '',
  '_layouts/default.html': `{% include_cached ${name} %}|{{ content }}`,
  [`_includes/${name}`]: text,
  'a.html': '---\nlayout: default\n---\nA',
});

it('a cached include can be renamed together with its use', async () => {
  const site = await client.publish(withInclude('nav.html', 'Old'));
  expect(await site.text('/a.html')).toBe('Old|A');
  await client.publish(withInclude('menu.html', 'New'), { name: site.name });
  expect(await site.text('/a.html')).toBe('New|A');
});

it('an include that a page no longer uses is not rendered for it', async () => {
  const site = await client.publish(withInclude('nav.html', 'Old'));
  await site.text('/a.html');
  const files = { ...withInclude('menu.html', 'New'), '_includes/nav.html': 'Changed' };
  await client.publish(files, { name: site.name });
  expect(await client.runsOf('jekyll/cached-include', () => site.text('/a.html'))).toBe(1);
});

it('an edit that is undone renders nothing, even for a worker that has just started', async () => {
  const site = await client.publish(withInclude('nav.html', 'Old'));
  await site.text('/a.html');
  await site.write('_layouts/default.html', '{% include_cached nav.html %}/{{ content }}');
  expect(await site.text('/a.html')).toBe('Old/A');
  await site.activate(site.revision.id);
  await client.restart();
  expect(await client.site(site.name).misses(['/a.html'])).toEqual([]);
});

it('a style sheet that is nested too deeply fails alone, and is named', async () => {
  const site = await client.publish({
    '_config.yml': '',
    'a.html': '---\n---\n<a href="gone.html">A</a>',
    'deep.scss': `---\n---\n${'a{'.repeat(5000)}b:c${'}'.repeat(5000)}`,
  });
  expect(await errorsOf(site)).toMatchObject([
    { path: 'a.html', message: 'broken link: gone.html' },
    { path: 'deep.scss', message: 'the source is nested too deeply' },
  ]);
  expect(await site.exportAll({ skipErrors: true })).toEqual({
    'a.html': '<a href="gone.html">A</a>',
    [ERRORS_FILE]: 'deep.scss: the source is nested too deeply\n',
  });
});

it('a page that shows a broken post or document still renders, and the check names those', async () => {
  const site = await client.publish({
    '_config.yml': 'collections: [notes]',
    '_posts/2020-01-01-a.html': 'Fine',
    '_posts/2020-01-02-b.html': '{% include gone.html %}',
    '_notes/c.html': '---\n---\n{% if %}',
    'index.html': '---\n---\n{% for each in site.documents %}[{{ each.content }}]{% endfor %}',
  });
  expect((await site.text('/')).match(/\[.*?\]/g).sort()).toEqual(['[Fine]', '[]', '[]']);
  expect((await errorsOf(site)).map(({ path }) => path)).toEqual([
    '_notes/c.html',
    '_posts/2020-01-02-b.html',
  ]);
});
