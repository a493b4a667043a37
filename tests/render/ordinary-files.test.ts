import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { folderOf, systemTar, zipOf } from '../support/archives.js';
import { parseFeed } from '../support/pages.js';
import { useRenderer } from '../support/renderer.js';
import { useService } from '../support/service.js';

const client = useRenderer();
const service = useService();

const SITES = {
  plain: {
    'lazypress.yaml': 'title: Café\nmacros:\n  M: né\n',
    '_layout.html': '{SITE_TITLE} {M}\n{CONTENT}{TAG_LINKS}',
    _redirects: '/é /café/\n',
    'café.md':
      '---\ntitle: Café\ndate: 2020-10-22\ntags: [thé, x]\n---\n“Déjà” [é](café.md)\n\n```sh\na\nb\n```\n',
    'b.phtml': '<!--\ntitle: é\n-->\n\n$$(title) né\n',
    'c.lht': '*é*\n\nb\n',
    'd.st': '%so .é\n..ul\n.li $$(m)\n..\n',
    '.é': '#m() { echo é; }\n',
    'e.md.schmaltz': '# #,é\n',
    '.schmaltz.scm': '(define é "né")\n',
  },
  kagami: {
    '.kagami/macros': 'A=é\nif true; then\n  B=$(cat .kagami/é)\nfi\n',
    '.kagami/é': 'né\n',
    '.kagami/head.htm': '{A}{B}\n',
    '.kagami/tail.htm': 'é\n',
    '.src/index.md': '# Índice\n',
    '.src/café.md': '<!-- on 2020-10-22 -->\n# Café\n\n{TOC}\n',
  },
  vienna: {
    '.vienna.sh': 'A=é\nindex_item() {\n  title\n}\n',
    '.plugins/p.sh': 'B=né\n',
    '.page.tmpl.htm': '$$A$$B é\n$$(cat)\n',
    'café.htm': '<!--\ntitle: Café\ndate: 2020-10-22\n-->\n\né\n\nb\n',
  },
  unk: { TM: '$(T) $N é\n$(B | ./lht)\n$(X né)\n', né: 'é $TT\n', 'I/café.lh': 'Café\n\n*é*\n' },
  literate: {
    'lazypress.yaml': 'dialect: literate\nliterate:\n  title: é\n  footer: f.txt\n',
    'f.txt': 'é @@TITLE@@\n',
    'README.md': '# é\n',
    'café.py': '#!/bin/python\n# é\na = """\n# é\n"""\n',
  },
};

const withText = (change) => (files) => Object.entries(files).map(([name, text]) => [name, change(text)]);
const SAVED = {
  'a BOM': withText((text) => `\ufeff${text}`),
  'UTF-16LE': withText((text) => iconv.encode(text, 'utf16le', { addBOM: true })),
  'UTF-16BE': withText((text) => iconv.encode(text, 'utf16be', { addBOM: true })),
  'Windows-1252 and CRLF': withText((text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'win1252')),
  CR: withText((text) => text.replaceAll('\n', '\r')),
  'NFD names': (files) => Object.entries(files).map(([name, text]) => [name.normalize('NFD'), text]),
};

/** The rendered outputs. A raw source keeps its bytes, and so is left out. */
async function render(archive) {
  const outputs = await client.renderOnce(archive, { baseUrl: 'https://a.example' });
  return Object.entries(outputs).filter(([name]) => !/\.(py|md)$/.test(name));
}

describe.each(Object.entries(SITES))('a %s site is the same', (_, files) => {
  let clean;
  it.each(Object.keys(SAVED))('with %s', async (way) => {
    clean ??= await render(files);
    expect(String(clean)).not.toMatch(/Ã|\ufffd/);
    expect(await render(SAVED[way](files))).toEqual(clean);
  });
});

it.each([
  [
    { 'a.md': '---\ntitle: T\ntags: [x, y]\ndate: 2020-10-22\n---\n', 'lazypress.yaml': 'title: S' },
    { 'a.MD': '\n \n---\nTitle: T\nTAGS: x, y\nDate: 22 Oct 2020\n---\n', 'LazyPress.YAML': 'Title: S' },
  ],
  [
    { 'a.st': 'x', 'b.lht': 'y', 'c.md.schmaltz': '#,1', 'd.txt.schmaltz': '#,2' },
    { 'a.ST': 'x', 'b.LHT': 'y', 'c.Md.Schmaltz': '#,1', 'd.txt.SCHMALTZ': '#,2' },
  ],
  [
    { '.src/a.md': '<!-- on 2020-10-22 -->{CREATED}', '.kagami/head.htm': 'H' },
    { '.src/a.MD': '<!-- on 2020-10-22 -->{CREATED}', '.kagami/HEAD.HTM': 'H' },
  ],
  [
    { '.vienna.sh': '', 'a.htm': '<!-- title: T\ndate: 2020-10-22 -->' },
    { '.vienna.SH': '', 'a.HTM': '\n\n<!--\n  Title : T\n  DATE: October 22nd, 2020\n-->' },
  ],
  [
    { 'I/a.lh': 'x', TM: '$(T)' },
    { 'I/a.LH': 'x', tm: '$(T)' },
  ],
])('letter case, blank lines and spellings make no difference (%#)', async (clean, other) => {
  expect(await render(other)).toEqual(await render(clean));
});

it.each([
  [
    'win1250',
    'Zażółć gęślą jaźń. Dzisiaj jest piękny dzień i pójdziemy na spacer do lasu, ponieważ świeci słońce.',
  ],
  [
    'win1251',
    'Сегодня хороший день, и мы пойдём гулять в лес, потому что на улице светит солнце и поют птицы.',
  ],
  ['shiftjis', '今日はいい天気ですね。散歩に行きましょう。'],
])('a page in %s is read as that, and the guess is told', async (encoding, text) => {
  const response = await service.document('a.md', iconv.encode(text, encoding));
  expect([response.text, response.headers['lazypress-warnings']]).toEqual([
    `<p>${text}</p>\n`,
    expect.stringContaining('not UTF-8'),
  ]);
});

it.each(['\ufeff---\ntitle: Cafe\n---\n', '---\ntitle: Café “crème”\n---\n'])(
  'a stray byte in the UTF-8 of %j spoils nothing',
  async (head) => {
    const site = await client.publish({
      'a.md': Buffer.concat([Buffer.from(`${head}it`), Buffer.from('\x92s', 'latin1')]),
    });
    expect(await site.text('/a/')).toContain(`<h1>${/title: (.*)/.exec(head)[1]}</h1>\n<p>it’s</p>`);
    expect(site.diagnostics).toMatchObject([
      { line: 4, message: expect.stringContaining('UTF-8 but for some bytes') },
    ]);
  },
);

it.each([
  ['windows-1251', 'Привет мир'],
  ['gbk', '关于我们的网站'],
  ['shift_jis', 'こんにちは世界'],
  ['euc-kr', '안녕하세요 세계'],
  ['windows-1252', 'Þóður æði, Größe à côté ———'],
])('a few words of %s in an English page are read rightly, with a warning', async (encoding, words) => {
  const site = await client.publish({
    'a.md': iconv.encode(`# ${words}\n\n${'Here is some plain English. '.repeat(20)}`, encoding),
  });
  expect(await site.text('/a/')).toContain(`<title>${words}</title>`);
  expect(site.diagnostics).toMatchObject([{ severity: 'warning' }]);
});

describe('an archive', () => {
  const long = `${'folder-é/'.repeat(15)}${'n'.repeat(120)}.txt`;
  const namesIn = async (archive) => (await render(archive)).map(([name]) => name);

  it.each(['gnu', 'pax'])('may have %s long names', async (format) => {
    expect(await namesIn(systemTar(folderOf({ [long]: 'x', a: '' }), `--format=${format}`))).toContain(long);
  });

  it('may be zip64', async () => {
    expect(await render(await zipOf(SITES.plain, { forceZip64Format: true }))).toEqual(
      await render(SITES.plain),
    );
  });

  it('may be a zip from Windows, with backslashes and code page 437', async () => {
    const zip = (await zipOf({ 'site/d/cafX.txt': 'x', 'site/b.txt': '' })).toString('latin1');
    const old = zip
      .replaceAll('site/d/cafX', 'site\\d\\caf\x82')
      .replace(/(PK\x01\x02.{5}|PK\x03\x04.{3})\x08/gs, '$1\0');
    const site = await client.publish(Buffer.from(old, 'latin1'));
    expect(await site.text('/d/caf%C3%A9.txt')).toBe('x');
    expect(site.diagnostics).toMatchObject([{ message: expect.stringContaining('code page 437') }]);
  });
});

const TITLE = 'a\u0001\u000b ]]> 🍵 <&>';
const UNSPACED = '字🍵'.repeat(5000);

it.each([
  [{ 'a.md': `<!-- on 2020-01-01 -->\n# ${TITLE}\n\n${UNSPACED}` }],
  [{ '.src/index.md': '', '.src/a.md': `<!-- on 2020-01-01 -->\n# ${TITLE}\n\n${UNSPACED}` }],
  [{ '.vienna.sh': '', 'a.htm': `<!--\ntitle: ${TITLE}\ndate: 2020-01-01\n-->\n${UNSPACED}` }],
  [{ 'I/a.lh': `${TITLE}\n<!-- on 2020-01-01 -->\n${UNSPACED}` }],
])('a feed stays well-formed, and its blurbs short (%#)', async (files) => {
  const xml = await (await client.publish(files)).text('/rss.xml');
  expect(xml).not.toMatch(/[^\P{Cc}\n]|\]\]>|\ufffd/u);
  const [{ title, content }] = (await parseFeed(xml)).items;
  expect(title).toContain(']]> 🍵 <&>');
  expect(content).toMatch(/^[字🍵]{50,300}…$/u);
});
