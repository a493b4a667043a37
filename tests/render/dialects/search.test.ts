import { expect, it } from 'vitest';
import { makeExcerpt } from '#lazypress/render/generators/search/browser/excerpt';
import { Finder } from '#lazypress/render/generators/search/browser/finder';
import { systemTar } from '../../support/archives.js';
import { words } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

/** What the search box would list. */
async function search(site, query) {
  const finder = new Finder(async (name) => JSON.parse(await site.text(`/_lazypress/search/${name}`)));
  const pages = await Promise.all((await finder.find(query)).map((id) => finder.page(id)));
  return pages
    .map((page) => ({ page, ...makeExcerpt(page, query) }))
    .map(({ page, id }) => page.url + (id && `#${id}`));
}

it('ranks titles above headings, and those above text', async () => {
  const site = await client.publish({
    'text.md': `# One\n\n${'heron '.repeat(30)}`,
    'heading.md': '# Two\n\nFirst.\n\n## Of the grey heron\n\nTall.',
    'title.md': '# A heron at the edge of the pond\n\nStill.',
    'none.md': '# Three',
  });
  expect(await search(site, 'heron')).toEqual(['title/', 'heading/#of-the-grey-heron', 'text/#one']);
});

it('matches prefixes, identifiers, accents, plurals, Chinese and Japanese', async () => {
  const texts = {
    id: 'Set `max_size` here.',
    accent: 'Un café à Zürich',
    bare: 'The creme brulee',
    zh: '我们的搜索引擎很快',
    ja: '東京タワーに行きました',
    more: 'max and size, a closure, 引起',
  };
  const site = await client.publish(
    Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${name}.md`, text])),
  );
  const expected = {
    max_size: 'id',
    max_s: 'id',
    'ZURI cafe': 'accent',
    crème: 'bare',
    搜索引擎: 'zh',
    快: 'zh',
    タワー: 'ja',
    closures: 'more',
    'max zurich': '',
    '<>': '',
  };
  for (const [query, name] of Object.entries(expected))
    expect(await search(site, query), query).toEqual(name ? [`${name}/`] : []);
  expect((await search(site, 'size')).sort()).toEqual(['id/', 'more/']);
});

it.each([
  [{ 'draft.md': '---\ndraft: true\n---\nsecret', 'gone.md': 'secret', _redirects: '/gone/ /404 404!' }],
  [
    {
      'b.md':
        '<!-- secret -->\n\n<p hidden>secret</p><script>secret</script><i style="display: none">secret</i>',
    },
  ],
  [{ '.obsidian/app.json': '{}', 'b.md': '%%secret%% ![[c]]', 'c.md': '---\npublish: false\n---\nsecret' }],
  [
    {
      'book.toml': '',
      'src/SUMMARY.md': '- [A](a.md)',
      'src/a.md': 'public\n```rust\n# secret\n```',
      'src/b.md': 'secret',
    },
  ],
])('keeps drafts and hidden text out of the index: %j', async (files) => {
  const outputs = await (await client.publish({ 'a.md': 'public', ...files })).exportAll();
  const index = Object.entries(outputs)
    .filter(([name]) => name.startsWith('_lazypress/search/'))
    .join();
  expect([index.includes('public'), index.includes('secret')]).toEqual([true, false]);
});

it.each(['plain', 'mkdocs', 'mdbook', 'obsidian', 'hugo', 'literate'])(
  'the %s example has a search box and an index',
  async (dialect) => {
    const site = await client.publish(systemTar(`examples/${dialect}`));
    const [first] = await search(site, (await site.get('/_lazypress/search/pages/0.json')).body.title);
    expect(await site.text(`/${first.replace(/#.*/, '')}`)).toContain('class="site-search"');
  },
);

it('is off with search: false, and in a layout without {SEARCH}', async () => {
  const site = await client.publish({ 'index.md': 'A', '_layout.html': '{SEARCH}{CONTENT}' });
  const hasSearch = async () => /_lazypress\/search/.test(JSON.stringify(await site.exportAll()));
  expect(await hasSearch()).toBe(true);
  await site.write('_layout.html', '{CONTENT}');
  expect(await hasSearch()).toBe(false);
  await site.remove('_layout.html');
  await site.write('lazypress.yaml', 'search: false');
  expect(await hasSearch()).toBe(false);
});

it('indexes nothing for a reader, finds every page of a site in many parts, and indexes one page after an edit', async () => {
  const pages = Array.from({ length: 150 }, (_, i) => [
    `p${i}.md`,
    `# Page ${i}\n\n${words(20, `own${i}x`)} shared`,
  ]);
  const site = await client.publish({ ...Object.fromEntries(pages), 'broken.phtml': '$$(' });
  expect(await client.runsOf('plain/search-words', () => site.text('/p1/'))).toBe(0);
  expect(await search(site, 'shared')).toHaveLength(150);
  for (let i = 0; i < 150; i += 7) expect(await search(site, `own${i}x7`)).toEqual([`p${i}/#page-${i}`]);
  await site.write('p9.md', '# Page 9\n\nzebra');
  expect(
    await client.runsOf('plain/search-words', async () =>
      expect(await search(site, 'zebra')).toEqual(['p9/#page-9']),
    ),
  ).toBe(1);
});
