/** `real-tools.test.ts` compares a book's addresses, ids and text with mdBook's own. */
import { describe, expect, it } from 'vitest';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const book = (settings, files) =>
  client.publish({
    'book.toml': settings,
    'src/SUMMARY.md': '- [A](a.md)\n- [B](b.md)',
    'src/a.md': '# A',
    'src/b.md': '# B',
    ...files,
  });
const render = async (text, settings = '') =>
  /<article.*<\/article>/s.exec(await (await book(settings, { 'src/a.md': text })).text('/a.html'))[0];
const messagesOf = ({ diagnostics }) =>
  diagnostics.map(({ path, line, message }) => `${path}:${line} ${message}`);
const everything = async (site) => JSON.stringify(await site.exportAll()).toLowerCase();

describe('a book keeps back', () => {
  it('an unlisted chapter, the backups of any chapter, and an old build', async () => {
    const names = ['c.md', 'c.md~', 'a.md.orig', '#a.md#', 'SUMMARY.md.bak', 'out/c.html'];
    const site = await book(
      'build.build-dir = "src/out"',
      Object.fromEntries(names.map((name) => [`src/${name}`, 'secret'])),
    );
    expect(await everything(site)).not.toContain('secret');
  });

  it.each([
    ['[preprocessor.private]\nremove = true', '_b.md', 'secret'],
    ['[preprocessor.private]\nremove = true', 'b.md', '<!--private\nsecret\n-->'],
    ['[preprocessor.hide]\nhide = true', 'b.md', '<!--hidden-->\nsecret'],
    ['[output.pagecrypt]', 'b.md', 'secret'],
  ])('with %j, the chapter %s and those below it', async (settings, name, text) => {
    const site = await book(settings, {
      'src/SUMMARY.md': `- [A](a.md)\n- [Secret](${name})\n  - [Secret too](c.md)`,
      [`src/${name}`]: text,
      'src/c.md': 'secret',
    });
    expect(await everything(site)).not.toContain('secret');
    expect(messagesOf(site)).toContainEqual(
      expect.stringMatching(`^src/${name}.* would have .*not published`),
    );
  });

  it('from its search the chapters that it turns off there', async () => {
    const settings = '[output.html.search.chapter]\n"d" = {enable = false}\n"d/b.md" = {enable = true}';
    const site = await book(settings, {
      'src/SUMMARY.md': '- [A](d/a.md)\n- [B](d/b.md)',
      'src/d/a.md': 'quince',
      'src/d/b.md': 'medlar',
    });
    const index = Object.entries(await site.exportAll()).filter(([name]) =>
      name.startsWith('_lazypress/search/'),
    );
    expect(index.join()).toContain('medlar');
    expect(index.join()).not.toContain('quince');
  });
});

it('each key that is not acted on is reported once, with its line', async () => {
  const lines = [
    '[book]',
    'authors = ["A"]',
    'titel = "T"',
    '[output.html]',
    'default-theme = "navy"',
    'additional-css = ["a.css", "b.css"]',
    'admonitions = "maybe"',
    '[output.html.redirect]',
    '"/a.html#x" = "b.html"',
    '"/a.html#y" = "b.html"',
    '[output.epub]',
    '[preprocessor.toc]',
    'command = "mdbook-toc"',
  ];
  const { diagnostics } = await book(lines.join('\n'));
  expect(diagnostics.toSorted((a, b) => a.line - b.line)).toMatchObject([
    { line: 3, message: 'book.titel is not used' },
    { line: 6, message: expect.stringContaining('additional-css is not used') },
    { line: 7, message: expect.stringContaining('must be true or false') },
    { line: 9, message: expect.stringContaining('#fragment') },
    { line: 11, message: expect.stringContaining('output.epub is a program') },
    { line: 12, message: expect.stringContaining('preprocessor toc') },
  ]);
});

it('the search and the numbers of chapters can be turned off', async () => {
  const html = await (await book('[output.html]\nno-section-label = true\nsearch.enable = false')).text(
    '/a.html',
  );
  expect(textsOf(html, 'a', 'sidebar').slice(-2)).toEqual(['A', 'B']);
  expect(html).not.toContain('site-search');
});

it('Book.toml is found, with its folder under a dotted key', async () => {
  const site = await client.publish({
    'Book.toml': 'book.src = "t"',
    't/SUMMARY.md': '- [A](a.md)',
    't/a.md': '',
  });
  expect(site.revision.dialect).toBe('mdbook');
  await site.get('/a.html').expect(200);
});

it('a redirect may begin with ./', async () => {
  const site = await book('[output.html.redirect]\n"./old.html" = "./b.html"');
  await site.get('/old.html').expect('Location', '/b.html');
});

it('the front page leads to the second chapter', async () => {
  const links = select(await (await book('')).text('/'), 'a');
  expect(links.filter(({ rel }) => rel === 'next')).toMatchObject([{ href: 'b.html' }]);
});

it.each([
  ['', '404.md'],
  ['output.html.input-404 = "lost.md"', 'lost.md'],
])('with %j, %s is the page for missing addresses', async (settings, name) => {
  const site = await book(settings, { [`src/${name}`]: '# Lost in the orchard\n\n[Back](b.md)' });
  const { text } = await site.get('/deep/none.html').expect(404);
  expect(textsOf(text, 'h1')).toEqual(['Lost in the orchard']);
  expect(hrefsOf(/<article.*<\/article>/s.exec(text)[0])).toEqual(['../b.html']);
});

it("mdBook's classes for HTML work, and a heading takes classes", async () => {
  const html = await render(
    '## T {.x}\n\n<div class="warning">\n\nW <b class="hidden">H</b>\n\n</div>\n\n<img class=right src=p>',
  );
  expect(select(html, 'h2')).toMatchObject([{ id: 't', class: 'x', text: 'T' }]);
  expect(select(html, 'div').map((each) => each.class)).toContain(
    'markdown-alert markdown-alert-warning warning',
  );
  expect([select(html, 'b'), select(html, 'img')]).toMatchObject([
    [{ hidden: '' }],
    [{ style: 'float: right;' }],
  ]);
});

it('a bare address is no link', async () => {
  expect(hrefsOf(await render('https://a.example www.b.example c@d.example <https://e.example>'))).toEqual([
    'https://e.example',
  ]);
});

it.each([
  ['output.html.mathjax-support = true', ['a', 'c']],
  ['[preprocessor.katex]', ['b', 'c']],
])('with %j, only its own delimiters make formulas', async (settings, formulas) => {
  expect(textsOf(await render('\\\\(a\\\\) $b$ $$c$$', settings), 'math')).toEqual(formulas);
});

it('a diagram is drawn where the book has Mermaid', async () => {
  expect(await render('```mermaid\ngraph TD\nA --> B\n```', '[preprocessor.mermaid]')).toContain('<svg');
});
