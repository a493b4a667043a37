import { describe, expect, it } from 'vitest';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const vault = (files) => client.publish({ '.obsidian/app.json': '{}', 'index.md': 'Home', ...files });
const note = (properties, text = '') => `---\n${properties}\n---\n${text}`;
const filters = (lists) => ({
  '.obsidian/publish.json': JSON.stringify({ siteId: 'x', host: 'h', ...lists }),
});
const articleOf = (html) => /<article.*<\/article>/s.exec(html)[0];
const render = async (text, files) => articleOf(await (await vault({ 'a.md': text, ...files })).text('/a/'));
const everything = async (site) => JSON.stringify(await site.exportAll()).toLowerCase();
const messagesOf = ({ diagnostics }) =>
  diagnostics.map(({ path, line, message }) => `${path}:${line} ${message}`);

describe('a vault keeps back', () => {
  it.each([
    [
      'an excluded folder',
      { ...filters({ excluded: ['journal/'] }), 'Journal/secret.md': '', 'Journal/secret.txt': '' },
    ],
    [
      "an excluded folder's picture that a published note embeds",
      { ...filters({ excluded: ['J'] }), 'J/p.svg': 'secret', 'a.md': '![[p.svg]]' },
    ],
    [
      'what is outside the included folders',
      { ...filters({ included: ['Public'] }), 'Public/a.md': '', 'secret.md': '', 'secret.pdf': '' },
    ],
    [
      'a refusal in an included folder',
      { ...filters({ included: ['P'] }), 'P/secret.md': note('publish: false') },
    ],
    [
      'what Digital Garden would',
      { '.obsidian/community-plugins.json': '["digitalgarden"]', 'secret.md': '' },
    ],
    ['dg-publish: false', { 'secret.md': note('dg-publish: false') }],
    ['a drawing', { 'secret.md': note('excalidraw-plugin: parsed'), 'b.excalidraw.md': 'secret' }],
    ["plugins' files", { 'a.excalidraw': 'secret', 'a.excalidraw.svg': 'secret', 'a.md.edtz': 'secret' }],
    ['backups', { 'a.md': '', 'a.md~': 'secret', '#a.md#': 'secret', 'b.canvas.bak': 'secret' }],
    [
      "Templater's scripts",
      {
        '.obsidian/plugins/templater-obsidian/data.json': '{"user_scripts_folder": "S"}',
        'S/a.js': 'secret',
      },
    ],
    ['a comment after a fence in a list', { 'a.md': '- ```js\n  a\n  ```\n\n%%secret%%' }],
    ['a comment after a fence that its quotation ends', { 'a.md': '> ```\n> a\n\n%%secret%%' }],
    ['a comment after three backticks in a line', { 'a.md': '```a``` b\n\n%%secret%%' }],
    ['a comment between escaped backticks', { 'a.md': '\\` %%secret%% \\`' }],
    ['a comment after one that holds half a fence', { 'a.md': '%%\n```\n%%\n\n%%secret%%' }],
  ])('%s', async (_, files) => {
    expect(await everything(await vault(files))).not.toContain('secret');
  });

  it.each([
    [note('title: "Open\npublish: false'), /^secret\.md:\d the properties cannot be read/],
    [note('a: 1\npublish: flase'), /^secret\.md:3 publish is neither true nor false/],
    [note('draft: true'), /^secret\.md:2 the note is a draft/],
    [note('status: draft'), /^secret\.md:2 the note is a draft/],
    [note('published: false'), /^secret\.md:2 the note is a draft/],
    ['--\npublish: false\n---\n', /not as one of its properties/],
  ])('%j, and says why', async (text, message) => {
    const site = await vault({ 'secret.md': text });
    expect(messagesOf(site)).toEqual([expect.stringMatching(message)]);
    expect(await everything(site)).not.toContain('secret');
  });

  const hidden = (text) => ({ 'n.md': note('publish: false', text) });
  it.each([
    ['scan.pdf', { 'n.md': note('publish: false\ncover: "[[scan.pdf]]"') }],
    ['scan.pdf', { 'n.md': note('publish: false\ncover: files/scan.pdf') }],
    ['scan.pdf', hidden('%% ![[scan.pdf]] %%')],
    ['my scan.pdf', hidden('[x](<my scan.pdf>)')],
    ['scan(1).pdf', hidden('[x](scan(1).pdf)')],
    ['scan (1).pdf', hidden('[x](scan%20\\(1\\).pdf)')],
    ['scan.pdf', hidden('[x][r]\n\n[r]: scan.pdf')],
    ['a&b.pdf', hidden("<a href='a&amp;b.pdf'>x</a>")],
    ['Überblick.PDF', hidden('```pdf\nfile: überblick.pdf\n```')],
    ['scan.pdf', { 'n.md': note('title: "Open', '![[scan.pdf]]') }],
    ['scan.pdf', { 'n.md': 'Published %% ![[scan.pdf]] %%' }],
    ['scan.pdf', { ...hidden('![[scan.pdf]]'), 'a.md': '`![[scan.pdf]]` <!-- ![[scan.pdf]] -->' }],
    ['scan.pdf', { '.trash/n.md': '![[scan.pdf]]' }],
    ['scan.pdf', { 'n.canvas': '{"nodes": [{"file": "files/scan.pdf"}]}' }],
    [
      'scan.pdf',
      { '.obsidian/templates.json': '{"folder": "T"}', 'T/n.md': note('publish: true', '![[scan.pdf]]') },
    ],
  ])('%s, which only %j mentions', async (name, files) => {
    const site = await vault({ ...files, [`files/${name}`]: 'secret', 'files/rescan.pdf': 'other' });
    const names = Object.keys(await site.export());
    expect(names.filter((each) => each.startsWith('files/'))).toEqual(['files/rescan.pdf']);
  });
});

describe('a vault publishes', () => {
  it.each([
    '![](<my scan(1).pdf>)',
    '[x](my%20scan(1).pdf#page=2)',
    '[x][r]\n\n[r]: <my scan(1).pdf> "Title"',
    "<a href='my scan(1).pdf'>x</a>",
    note('source: "[[my scan(1).pdf]]"'),
  ])("an unpublished note's file that %j links to", async (text) => {
    const site = await vault({
      'n.md': note('publish: false', '![[my scan(1).pdf]]'),
      'a.md': text,
      'my scan(1).pdf': '%PDF',
    });
    await site.get('/my%20scan(1).pdf').expect(200);
  });

  it('a note that asks for it from any folder, with its picture, and the logo', async () => {
    const site = await vault({
      ...filters({ included: ['P'], excluded: ['J'] }),
      'lazypress.yaml': 'dialect: obsidian\nlogo: logo.svg',
      'P/a.md': '',
      'J/b.md': note('publish: true\ndraft: true'),
      'c.md': note('publish: true', '![[c.svg]]'),
      'c.svg': '<svg/>',
      'logo.svg': '<svg/>',
    });
    for (const path of ['/P/a/', '/J/b/', '/c/', '/c.svg', '/logo.svg']) await site.get(path).expect(200);
    expect(messagesOf(site)).toEqual([expect.stringMatching(/publish\.json:1 a note outside the included/)]);
  });

  it('the notes whose keys mean nothing to Obsidian', async () => {
    const site = await vault({
      'a.md': note('published: no'),
      'b.md': note('status: draft\npublish: true'),
      'd.md': '```yaml\npublish: false\n```',
    });
    for (const path of ['/a/', '/b/', '/d/']) await site.get(path).expect(200);
  });

  it('everything but its excluded folders if it has none of the included ones, and says so', async () => {
    const site = await vault({ ...filters({ included: ['Public'], excluded: ['J'] }), 'J/a.md': '' });
    await site.get('/').expect(200);
    await site.get('/J/a/').expect(404);
    expect(messagesOf(site)).toEqual([expect.stringContaining('none of the included folders')]);
  });

  it('an "excluded file", but not in its search', async () => {
    const site = await vault({
      '.obsidian/app.json': '{"userIgnoreFilters": ["Old/", "/^x\\\\d/"]}',
      'Old/a.md': 'quince',
      'x1.md': 'quince',
    });
    const outputs = Object.entries(await site.exportAll());
    const names = outputs.filter(([, text]) => text.includes('quince')).map(([name]) => name);
    expect(names.sort()).toEqual(['Old/a/index.html', 'x1/index.html']);
  });
});

it('a setting that is not acted on is reported with its line', async () => {
  const site = await vault({
    '.obsidian/app.json': '{\n"vimMode": true,\n"rightToLeft": true,\n"strictLineBreaks": "maybe"\n}',
    '.obsidian/publish.json': '{\n"excludes": ["J"]\n}',
  });
  expect(messagesOf(site).sort()).toEqual([
    '.obsidian/app.json:3 rightToLeft is not used',
    '.obsidian/app.json:4 strictLineBreaks must be true or false, and is not used',
    '.obsidian/publish.json:2 excludes is not used',
  ]);
});

it('properties are shown as their words, and their links are backlinks', async () => {
  const site = await vault({
    'a.md': note(
      'date: 2024-03-03\nauthor: "[[People/Jane Doe]]"\ndescription: "See [[b|bees]] %%SECRET [[c]]%%"',
    ),
    'b.md': note('date: 2024-03-04\nauthor: [[Joe]]'),
    'c.md': '',
  });
  expect(await everything(site)).not.toMatch(/secret|\[\[(people|b\|)/);
  const html = await site.text('/a/');
  expect(html).toContain('Jane Doe');
  expect(select(html, 'meta').find(({ name }) => name === 'description').content).toBe('See bees');
  expect(await site.text('/b/')).toContain('Joe');
  expect(textsOf(await site.text('/b/'), 'a', 'backlinks')).toEqual(['a']);
  expect(await site.text('/c/')).not.toContain('backlinks');
});

describe('an embed', () => {
  const N = [
    '## Cats\n\n### Food\n\nfish\n\n## Dogs\n\n### Food\n\nbones[^1] [shop][s]',
    '## A/B [x] test\n\n## See [[index|the home]]',
    '- first\n- parent ^item\n    - child\n- last',
    '```\ncode\n\nmore\n```\n\n^code',
    '> quoted ^quote',
    '[[index]]^link',
    '[^1]: Theirs\n\n[s]: https://shop.example/',
  ].join('\n\n');
  const wordsOf = (html) =>
    select(html, 'div')
      .find((each) => each.class === 'embed')
      .text.trim()
      .split(/\s+/);

  it.each([
    ['N#Cats#Food', ['Food', 'fish']],
    ['N#Dogs#Food', ['Food', 'bones[1]', 'shop', 'Theirs', '↩︎']],
    ['N#^item', ['parent', 'child']],
    ['N#^code', ['code', 'more']],
    ['N#^quote', ['quoted']],
    ['N#^link', ['index']],
  ])('of %s shows just that part', async (target, words) => {
    expect(wordsOf(await render(`![[${target}]]`, { 'N.md': N }))).toEqual(words);
  });

  it("may be written as a picture's link", async () => {
    expect(wordsOf(await render('![](N.md#Cats)', { 'N.md': N }))).toEqual(['Cats', 'Food', 'fish']);
  });

  it('has footnotes with ids of their own', async () => {
    const html = await render('Mine[^1]\n\n![[N#Dogs]]\n\n![[N#Dogs]]\n\n[^1]: Own', { 'N.md': N });
    const ids = select(html, 'li').map(({ id }) => `#${id}`);
    expect(new Set(ids).size).toBe(3);
    expect(hrefsOf(html)).toEqual(expect.arrayContaining(ids));
  });

  it('that is dead shows what it named, and is reported', async () => {
    const site = await vault({ 'a.md': '![[N#Birds]]\n\n![[gone.png|100]]', 'N.md': N });
    expect(textsOf(articleOf(await site.text('/a/')), 'p')).toEqual(['N › Birds', 'gone.png']);
    expect(JSON.stringify(await site.check())).toContain('dead embed');
  });

  it('of a PDF shows the page that it names', async () => {
    const html = await render('![[doc.pdf#page=3]]', { 'doc.pdf': '%PDF' });
    expect(select(html, 'object')).toMatchObject([{ data: '../doc.pdf#page=3' }]);
  });

  it("and a link find a heading below another, and without the heading's punctuation", async () => {
    const html = await render('[[N#Dogs#Food]] [[N#A/B x test]] [[N#See index the home]] [[N]](see)', {
      'N.md': N,
    });
    expect(hrefsOf(html)).toEqual(['../N/#food-1', '../N/#ab-x-test', '../N/#see-the-home', '../N/']);
  });
});

it.each([
  ['![250](p.svg)', { alt: '', width: '250' }],
  ['![Alt|100x145](p.svg)', { alt: 'Alt', width: '100', height: '145' }],
  ['![A pear|300](https://example.net/pear.jpg)', { alt: 'A pear', width: '300' }],
  ['![[p.svg|100x145]]', { alt: '', width: '100', height: '145' }],
  ['![[p.svg|Plan 2024]]', { alt: 'Plan 2024' }],
])('%s has its description and its size', async (text, expected) => {
  const [{ alt, width, height }] = select(await render(text, { 'p.svg': '<svg/>' }), 'img');
  expect({ alt, width, height }).toEqual(expected);
});

it('a tag may have emoji, and a colour in HTML is no tag', async () => {
  const site = await vault({ 'a.md': '#🔥 #todo/🌱 #1984 <b style="color: #fff">x</b>' });
  expect(textsOf(await site.text('/tags/'), 'a', 'listing').sort()).toEqual(['todo/🌱', '🔥']);
  expect(await site.text('/a/')).toMatch(/>#🔥<\/a> <a [^>]*>#todo\/🌱<\/a> #1984/);
});

it('a line break is kept, unless the vault has strict line breaks', async () => {
  expect(await render('one\ntwo')).toContain('one<br>\ntwo');
  expect(await render('one\ntwo', { '.obsidian/app.json': '{"strictLineBreaks": true}' })).toContain(
    'one\ntwo',
  );
});

it.each(['$$\na\n\n+ b\n$$', 'So:\n$$a\n\n+ b$$', 'So $$\na+b\n$$\n\n$$c'])(
  '%j has one formula',
  async (text) => {
    expect(textsOf(await render(text), 'math')).toEqual(['a+b']);
  },
);

it('any mark ticks a task', async () => {
  const boxes = select(await render('- [?] Eggs\n- [ ] Milk'), 'input');
  expect(boxes.map((box) => 'checked' in box)).toEqual([true, false]);
});

it('syntax that Obsidian lacks stays as it was typed', async () => {
  expect(textsOf(await render('[TOC]\n\n"a" -- b...\n\n## H'), 'p')).toEqual(['[TOC]', '"a" -- b...']);
});
