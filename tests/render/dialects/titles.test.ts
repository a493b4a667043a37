import { describe, expect, it } from 'vitest';
import { hrefsOf, parseFeed, post, select, textsOf, words } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

it.each([
  ['2094-nll.md', 'Intro.\n\n## Summary', '2094 nll'],
  ['2024-05-01-first-light.md', 'Text.\n\n### Later', 'First light'],
  ['getting_started.md', '- a list\n\n## Summary', 'Getting started'],
  ['iOS-tips.md', 'Text.', 'iOS tips'],
  ['2024-05-01.md', 'Text.', '2024-05-01'],
  ['my-notes.md', '```sh\n# a comment\n```\n\n## Summary', 'My notes'],
  ['my-notes.md', '> # Quoted\n\nText.', 'My notes'],
  ['my-notes.md', '<!--\n<h1>Old</h1>\n-->\nText.', 'My notes'],
  ['a.md', '## Opener\n\nText.\n\n## Next', 'Opener'],
  ['a.md', '<!-- note -->\n![logo](x.png)\n\n### Opener', 'Opener'],
  ['a.md', `${words(30)}\n\n## Contents\n\nLate\n====`, 'Late'],
  ['a.md', '<h1 align="center">Teapot</h1>\n\n## Install', 'Teapot'],
  [
    'a.md',
    '<div align="center">\n<img src="x.png">\n<H1>\n  Tea &amp; <b>pot</b>\n</H1>\n</div>\n\n## Install',
    'Tea & pot',
  ],
  ['a.md', '[![CI](x.svg)](y)\n\n# Teapot {#top}', 'Teapot'],
  ['a.md', `# [Teapot][r]\n\n${words(30)}\n\n[r]: x`, 'Teapot'],
  ['my-notes.lht', 'Text.\n\n<h2>Summary</h2>', 'My notes'],
  ['my-notes.phtml', '<h2>Opener</h2>', 'Opener'],
  ['my-notes.st', 'Text.\n.h2 Summary', 'My notes'],
])('%s with %j is titled %j, in one h1', async (name, text, title) => {
  const { text: html } = await client.document(name, text, '').expect(200);
  const h1s = textsOf(html.replace(/<blockquote.*<\/blockquote>/s, ''), 'h1').map((each) => each.trim());
  expect([textsOf(html, 'title'), h1s]).toEqual([[title], [title]]);
});

it("a logo's description is a title", async () => {
  expect(textsOf((await client.document('a.md', '# ![Teapot](x.png)', '')).text, 'title')).toEqual([
    'Teapot',
  ]);
});

it('siblings with one guessed title use their names', async () => {
  const site = await client.publish({
    'r/1-one.md': '# Summary',
    'r/2-two/index.md': '## Summary',
    'r/3.md': '# Own',
    'r/4.md': '---\ntitle: Stated\n---',
    'r/5.md': '---\ntitle: Stated\n---',
    's/6.md': '# Summary',
  });
  expect(textsOf(await site.text('/r/'), 'a', 'listing')).toEqual([
    '1 one',
    '2 two',
    'Own',
    'Stated',
    'Stated',
  ]);
  expect([
    textsOf(await site.text('/r/1-one/'), 'title'),
    textsOf(await site.text('/s/6/'), 'title'),
  ]).toEqual([['1 one'], ['Summary']]);
  await site.remove('r/2-two/index.md');
  expect(textsOf(await site.text('/r/1-one/'), 'title')).toEqual(['Summary']);
});

describe('a feed', () => {
  const itemOf = async (text, name = '2020-01-01.md') =>
    JSON.parse(await (await client.publish({ [name]: text })).text('/feed.json')).items[0];

  it.each([
    ['Teaser.\n\n<!--more-->\n\nSpoiler.', 'Teaser.'],
    ['Teaser. <!-- MORE --> Spoiler.', 'Teaser.'],
    ['Write `<!--more-->` there.', 'Write <!--more--> there.'],
    ['## Title\n\n{TOC}\n\nText.', 'Text.'],
    ['> [!NOTE]\n> Text.', 'Text.'],
    ['Text.[^1]\n\n[^1]: Aside.', 'Text.'],
    ['![A teapot](x.png)', 'A teapot'],
    ['---\nsummary: Stated.\n---\nText.', 'Stated.'],
  ])('summarises %j as %j', async (text, summary) => expect((await itemOf(text)).content_text).toBe(summary));

  const files = {
    'p/a.md': `---\ndate: 2020-01-01\nlastmod: 2022-02-02\ntags: [t]\n---\n# A\n\n${words(100)}\n\n![x](x.png) [b](../b.md#y) <img srcset="x.png 2x"> End & all.[^1]\n\n[^1]: N`,
    'p/x.png': '',
    'b.md': post('B', '2021-01-01'),
    'lazypress.yaml': 'baseUrl: https://example.org/blog',
  };

  it("has whole posts with absolute links in each format, but a tag's is short", async () => {
    const site = await client.publish(files);
    const [rss, atom] = [
      await parseFeed(await site.text('/rss.xml')),
      await parseFeed(await site.text('/atom.xml')),
    ];
    const html = JSON.parse(await site.text('/feed.json')).items[1].content_html;
    expect([rss.items[1]['content:encoded'], atom.items[1].content]).toEqual([html, html]);
    expect(hrefsOf(html).slice(0, 2)).toEqual([
      'https://example.org/blog/b/#y',
      'https://example.org/blog/p/a/#fn1',
    ]);
    expect(select(html, 'img').map(({ src, srcset }) => src ?? srcset)).toEqual([
      'https://example.org/blog/p/x.png',
      'https://example.org/blog/p/x.png 2x',
    ]);
    expect([textsOf(html, 'h1'), rss.lastBuildDate]).toEqual([[], 'Wed, 02 Feb 2022 00:00:00 GMT']);
    expect(await site.text('/tags/t/rss.xml')).not.toContain('End');
  });

  it('is short with feed: summary', async () => {
    const site = await client.publish({ ...files, 'lazypress.yaml': 'feed: summary' });
    for (const path of ['/rss.xml', '/atom.xml', '/feed.json'])
      expect(await site.text(path)).not.toContain('End');
  });
});

it.each([
  ['---\ndate: 2023-05-10 22:30:00 -0700\n---', '', 'May 10, 2023'],
  ['+++\ndate = 2023-05-10T01:00:00+09:00\n+++', '', 'May 10, 2023'],
  ['<!-- created May 10 2023 11:30 pm PDT -->', '', 'May 10, 2023'],
  ['---\npubDate: 2023-05-10T23:00:00Z\n---', '', 'May 10, 2023'],
  ['---\ndate: 2023-05-10 22:30:00 -0700\n---', 'timezone: UTC', 'May 11, 2023'],
  ['---\ndate: 2023-05-10 22:30:00 -0700\n---', 'timezone: Asia/Tokyo', 'May 11, 2023'],
])('%j with %j is shown as %s', async (text, settings, day) => {
  const site = await client.publish({ 'a.md': text, 'lazypress.yaml': settings });
  expect([textsOf(await site.text('/a/'), 'time'), textsOf(await site.text('/'), 'time')]).toEqual([
    [day],
    [day],
  ]);
});

it.each([
  [
    ['.NET', 'net'],
    ['dot-net', 'net'],
  ],
  [
    ['.NET', '.net'],
    ['net', 'net'],
  ],
  [
    ['A*', 'a'],
    [expect.stringMatching(/^a-\w{6}$/), 'a'],
  ],
  [
    ['path', '$PATH'],
    ['path', expect.stringMatching(/^path-\w{6}$/)],
  ],
  [
    ['Open Source', 'open-source'],
    ['open-source', 'open-source'],
  ],
  [
    ['#rust', 'Rust'],
    ['rust', 'rust'],
  ],
  [
    [`${'x'.repeat(60)}a`, `${'x'.repeat(60)}b`],
    ['x'.repeat(60), expect.stringMatching(/^x{60}-\w{6}$/)],
  ],
])('the tags %j are at %j', async (tags, folders) => {
  const site = await client.publish({
    'a.md': `---\ntags: ["${tags[0]}"]\n---`,
    'b.md': `+++\n[taxonomies]\ntags = ["${tags[1]}"]\n+++`,
  });
  const outputs = await site.export();
  const found = ['a', 'b'].map((page) => hrefsOf(outputs[`${page}/index.html`], 'tags')[0].split('/')[2]);
  expect(found).toEqual(folders);
  expect(textsOf(outputs[`tags/${found[1]}/index.html`], 'a', 'listing')).toEqual(
    found[0] === found[1] ? ['a', 'b'] : ['b'],
  );
});

it.each([
  ['ar', 'rtl'],
  ['he-IL', 'rtl'],
  ['fa\ndialect: literate', 'rtl'],
  ['az-Arab', 'rtl'],
  ['az', undefined],
  ['ja', undefined],
])('the language %j has the direction %s', async (language, dir) => {
  const site = await client.publish({ 'README.md': 'A', 'lazypress.yaml': `language: ${language}` });
  expect(select(await site.text('/'), 'html')[0].dir).toBe(dir);
});
