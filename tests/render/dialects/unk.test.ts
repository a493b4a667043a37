import { describe, expect, it } from 'vitest';
import { readFolder, systemTar } from '../../support/archives.js';
import { parseFeed } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';
import { serviceForTest } from '../../support/service.js';

const client = useRenderer();
const render = async (TM, text = 'Title\n\nBody\n', files = {}, to = client) =>
  (await to.publish({ TM, 'I/a.lh': text, ...files })).get('/a.htm');

describe('an UNK site', () => {
  it('gives what UNK gave', async () => {
    const site = await client.publish(systemTar('tests/fixtures/unk/site'));
    expect(site.revision).toMatchObject({ dialect: 'unk', diagnostics: [] });
    const trimmed = (files) => Object.entries(files).map(([name, text]) => [name, String(text).trimEnd()]);
    expect(trimmed(await site.export())).toEqual(trimmed(readFolder('tests/fixtures/unk/expected')));
    expect(await site.text('/')).toContain('Bread notes');
    await site.get('/TM').expect(404);
  });

  it('without TM serves each page as it stands, a linked one too', async () => {
    const site = await client.publish({
      'README.md': 'A *b* $(c)',
      'I/index.lh': { type: 'symlink', linkname: '../README.md' },
    });
    expect(await site.export()).toEqual({ 'index.htm': 'A *b* $(c)' });
    expect((await client.publish({ 'I/a.lht': '' })).revision.dialect).toBe('unk');
  });

  it.each([
    ['$F $N $FN $TT|$BD|$(T)|$(B)', 'I/a.lh a.lh a.lh Title|\nBody|Title|\nBody'],
    ['$(q a = a && e yes | c) `e old` \\$F \\\\ \\n "$N" a\\\nb', 'yes old $F \\ \\n "a.lh" ab'],
    ['a\nZZ\nb $', 'a\nZZ\nb $'],
    ['$(lht "$F")|$(e "*x*" | ./lht)', '<p>Title</p>\n<p>Body</p>|<p><em>x</em></p>'],
    ["$(e '$N' | X)$(X nope)$(X ../../etc/passwd).", 'a.lh.'],
  ])('expands %j', async (template, html) => expect((await render(template)).text).toBe(html));

  it('never runs a title or a file name', async () => {
    const title = '$(e a) `e b` "c" \'d\' 1 < 2';
    const site = await client.publish({
      TM: '$(T)|$TT|$N',
      "I/$(e x) '.lh": `${title}\n<!-- on 2020-01-01 -->\nText`,
    });
    expect(await site.text("/$(e%20x)%20'.htm")).toBe(`${title}|${title}|$(e x) '.lh`);
    expect((await parseFeed(await site.text('/rss.xml'))).items).toMatchObject([{ title, content: 'Text' }]);
  });

  it('names the place of a loop, an unclosed substitution and a clash', async () => {
    expect((await render('$(X n)', '', { n: '\n$(X TM)' })).body.detail).toMatch(/^TM:1: .*: n → TM → n$/);
    expect((await render('\n\n$(e "a)')).body.detail).toMatch(/^TM:3: .*never closed/);
    const site = await client.publish({ 'I/a.lh': 'One', 'I/a.txt': 'Two' });
    expect(site.diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('I/a.lh and I/a.txt both claim /a.htm') },
    ]);
    expect([await site.text('/a.htm'), await site.text('/a.txt.htm')]).toEqual([
      expect.stringContaining('One'),
      expect.stringContaining('Two'),
    ]);
  });

  it('nests templates up to the limit, and no further', async () => {
    const service = await serviceForTest();
    const chain = (depth) =>
      Object.fromEntries(
        Array.from({ length: depth }, (_, i) => [`t${i + 1}`, i + 1 < depth ? `$(X t${i + 2})` : 'end']),
      );
    expect((await render('$(X t1)', '', chain(32), service)).text).toBe('end');
    expect((await render('$(X t1)', '', chain(33), service)).body.detail).toContain(
      'LAZYPRESS_MAX_INCLUDE_DEPTH',
    );
  });
});

it.each([
  [
    '*a* _b_ **c** __d__ `e`',
    '<p><em>a</em> <em>b</em> <strong>c</strong> <strong>d</strong> <code>e</code></p>\n',
  ],
  ['snake_case_name 2 * 3 * 4 &copy; "q" \\', '<p>snake_case_name 2 * 3 * 4 &copy; "q" \\</p>\n'],
  [
    '`*a* <b>` <a href="_x_" title="*y*">*z*</a>.',
    '<p><code>*a* &lt;b&gt;</code> <a href="_x_" title="*y*"><em>z</em></a>.</p>\n',
  ],
  ['<pre>*a*\n\n_b_</pre>\n\n<b>c</b> d', '<pre>*a*\n\n_b_</pre>\n<p><b>c</b> d</p>\n'],
  ['<a title="`x`">y</a>', '<a title="`x`">y</a>\n'],
])('LHT turns %j into %j', async (text, html) => expect(await client.fragment('a.lht', text)).toBe(html));
