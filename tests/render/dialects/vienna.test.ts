import { describe, expect, it } from 'vitest';
import { hrefsOf, parseFeed, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';
import { serviceForTest } from '../../support/service.js';

const client = useRenderer();

const page = (title, date, body = 'Text.') => `<!--\ntitle: ${title}\ndate: ${date}\n-->\n\n${body}\n`;
const PAGES = {
  'a.htm': page('Alder', '2020-01-01'),
  'b.htm': page('Birch', '2021-01-01'),
  'c.htm': 'Undated.',
};
const bare = (text, config = '', files = {}) =>
  client.publish({ '.vienna.sh': config, '.page.tmpl.htm': '$$(cat)', 'a.htm': text, ...files });
const render = async (...args) => (await bare(...args)).text('/a/');

describe('a vienna site', () => {
  it('has default templates, an index, a feed at two addresses, and static files', async () => {
    const site = await client.publish({
      '.vienna.sh': '',
      ...PAGES,
      'css/s.css': 'x',
      'out/a/index.html': 'old',
    });
    expect(site.revision).toMatchObject({ dialect: 'vienna', diagnostics: [] });
    const outputs = await site.export();
    expect(Object.keys(outputs).join(' ')).toBe(
      'a/index.html b/index.html c/index.html css/s.css feed.xml index.html rss.xml',
    );
    expect(outputs['a/index.html']).toMatch(/<h1>Alder<\/h1>\s*<p>Text.<\/p>/);
    expect(hrefsOf(outputs['index.html'])).toEqual(['a/', 'b/', 'c/']);
    expect(outputs['rss.xml']).toBe(outputs['feed.xml']);
    expect((await parseFeed(outputs['rss.xml'])).items).toMatchObject([
      { title: 'Birch', link: `http://${site.name}.press.test/b/`, content: 'Text.' },
      { title: 'Alder', isoDate: '2020-01-01T00:00:00.000Z' },
    ]);
    await site.get('/a.htm').expect(404);
  });

  it('heeds every variable', async () => {
    const site = await client.publish({
      '.vienna.sh':
        'DOMAIN=https://v.example; OUTDIR=./built/; PLUGINDIR=more\nPAGE_TEMPLATE=p.htm INDEX_TEMPLATE=t/i FEED_TEMPLATE=t/f',
      'more/1.sh': 'WHO=one; shout() { tr a-z A-Z; }',
      'more/2.sh': 'WHO="$WHO two"',
      'p.htm': '$$WHO|$$(title | shout)|$$(pubdate)|$$(meta DATE)|$$(cat)',
      't/i': '$$DOMAIN<ul>$$(cat)</ul>',
      't/f': '\n<rss version="2.0"><channel><title>Mine</title>$$(cat)</channel></rss>',
      'built/x': '',
      'a.htm': PAGES['a.htm'],
    });
    const outputs = await site.export();
    expect(Object.keys(outputs)).toEqual(['a/index.html', 'feed.xml', 'index.html', 'rss.xml']);
    expect(outputs['a/index.html']).toBe('one two|ALDER|2020-01-01|2020-01-01|<p>Text.</p>');
    expect(outputs['index.html']).toBe('https://v.example<ul><li><a href="a/">Alder</a></li></ul>');
    expect(await parseFeed(outputs['feed.xml'])).toMatchObject({
      title: 'Mine',
      items: [{ link: 'https://v.example/a/' }],
    });
  });

  it('may override each function', async () => {
    const site = await client.publish({
      ...PAGES,
      'a.htm': page('Alder', '2020-01-01', '*Hi* $$(title), né.'),
      '.page.tmpl.htm': '$$(cat)',
      '.vienna.sh': `filters() { expand | markdown; }
        sort_items() { sort -r; }
        index_item() { echo "<li>$(title) $(meta date "$1")</li>"; }
        feed_item() { echo "<item><title>$(title "$1")!</title><link>$LINK</link></item>"; }
        publish() { echo never >&2; }`,
    });
    expect(await site.text('/a/')).toBe('<p><em>Hi</em> Alder, né.</p>');
    expect(textsOf(await site.text('/'), 'li')).toEqual([' ', 'Birch 2021-01-01', 'Alder 2020-01-01']);
    expect((await parseFeed(await site.text('/feed.xml'))).items[1]).toMatchObject({
      title: 'Birch!',
      link: expect.stringMatching(/test\/b\/$/),
    });
    expect(await render('x', 'phtml() { rev; echo y; }')).toMatch(/^x\s*y$/);
    expect(await render('x', 'expand() { echo "[$1]"; }')).toBe('[.page.tmpl.htm]\n');
  });

  it('renders only the page whose body was edited', async () => {
    const site = await client.publish({ ...PAGES, '.vienna.sh': 'index_item() { title; }' });
    const paths = ['/', '/a/', '/c/', '/rss.xml'];
    await site.misses(paths);
    await site.write('c.htm', 'Other.');
    expect(await site.misses(paths)).toEqual(['/c/']);
  });

  it.each([
    '',
    'filters() { phtml | expand; }; feed_item() { echo "<item><title>$(title)</title></item>"; }',
  ])('keeps a hostile title as text (%s)', async (config) => {
    const title = '$(echo a) $$(echo b) `echo c` "d" \'e\' <f> & ]]>';
    const site = await bare(page(title, '2020-01-01', '<h2>$$(title)</h2>'), config, {
      '.page.tmpl.htm': '<h1>$$(title)</h1>$$(cat)',
    });
    const html = await site.text('/a/');
    expect([...textsOf(html, 'h1'), ...textsOf(html, 'h2'), ...textsOf(await site.text('/'), 'a')]).toEqual([
      title,
      title,
      title,
    ]);
    expect((await parseFeed(await site.text('/rss.xml'))).items[0].title).toBe(title);
  });

  it('loses one page to an endless script, and keeps its index and feed', async () => {
    const client = await serviceForTest({ LAZYPRESS_MAX_SHELL_COMMANDS: '5000' });
    const site = await client.publish({
      '.vienna.sh': '',
      ...PAGES,
      'a.htm': page('A', '2020-01-01', '$$(while :; do :; done)'),
    });
    expect((await site.get('/a/').expect(500)).body.detail).toMatch(
      /^a.htm:6: .*LAZYPRESS_MAX_SHELL_COMMANDS/,
    );
    await site.misses(['/', '/b/', '/rss.xml']);
  });
});

describe('phtml and expand', () => {
  it('price doughnuts', async () => {
    const template =
      'Now $$${COST}, a $$(delta)%\n$$(if [ $$(delta) -ge 0 ]\nthen echo rise\nelse echo fall\nfi) on last week.';
    expect(await render('', 'COST=1.99; delta() { echo 5; }', { '.page.tmpl.htm': template })).toBe(
      'Now $1.99, a 5%\nrise on last week.',
    );
  });

  it.each([
    ['& a <<b>> &&', '<p>&amp; a &lt;&lt;b&gt;&gt; &amp;&amp;</p>'],
    ['a \\<b\\>c\\&amp;', '<p>a <b>c&amp;</p>'],
    ['<div>a & b</div>\n \n  c', '<div>a & b</div>\n \n  <p>c</p>'],
    ['$5, $x, $(y), `z`, \\n', '<p>$5, $x, $(y), `z`, \\n</p>'],
    ['a $$(true && echo "<b>" \n\n) <', '<p>a <b> &lt;</p>'],
    ['a $$(case x in x) echo ")";; esac) $$((1 << 2)) $${N:-it}', '<p>a ) 4 it</p>'],
    [
      "a $$(echo 'x y' | awk '{ print $2 }') $$(for i in 1 2; do printf $$i; done) $$(echo $i)",
      '<p>a y 12 $i</p>',
    ],
    ["a $$(cat <<E\nit's (\nE\n)", "<p>a it's (</p>"],
  ])('turn %j into %j', async (text, html) => expect(await render(text)).toBe(html));

  it.each([
    ['expand', '<p>a <b> 1</p>'],
    ['entities', '<p>a &lt;b&gt; $$((1))</p>'],
    ['', '<p>a <b> $$((1))</p>'],
  ])('follow PHTML_OPTIONS="%s"', async (options, html) => {
    expect(await render('a <b> $$((1))', `PHTML_OPTIONS="${options}"`)).toBe(html);
  });

  it.each([
    ['<!--\ntitle: T\n-->\n\n$$(echo', /^a.htm:5: .*never closed/],
    ['\n$$(if true; then echo; )', /^a.htm:2: .*not valid shell/],
    ['$$(expand .loop)', /^.loop:2: .*INCLUDE_DEPTH\): .loop → .loop$/],
  ])('name the place of %j', async (text, detail) => {
    const site = await bare(text, '', { '.loop': '\n$$(expand .loop)' });
    expect((await site.get('/a/').expect(500)).body.detail).toMatch(detail);
  });

  it('work in a plain site and in a document', async () => {
    const client = await serviceForTest();
    const site = await client.publish({
      'a.phtml': page('Alder', '2020-01-01', 'By $$(title).\n\n<h2>Part</h2><a href="b.md">b</a>'),
      'b.md': '',
    });
    expect(await site.text('/a/')).toContain('<p>By Alder.</p>\n\n<h2 id="part">Part</h2><a href="../b/">');
    expect((await parseFeed(await site.text('/rss.xml'))).items[0].title).toBe('Alder');
    const { text, headers } = await client.document('a.phtml', 'a\n$$(nope)b');
    expect([text, headers['lazypress-warnings']]).toEqual([
      '<p>a\nb</p>',
      '["a.phtml:2: nope: command not found"]',
    ]);
  });
});

it("the site's own title function names pages in the default index and the feed", async () => {
  const site = await client.publish({
    '.vienna.sh': 'title() { meta title "$@" | tr a-z A-Z; }',
    'a.htm': '<!--\ntitle: moths\ndate: 2023-01-01\n-->\nText',
  });
  expect(await site.text('/')).toContain('>MOTHS</a>');
  expect(await site.text('/feed.xml')).toContain('<title>MOTHS</title>');
});
