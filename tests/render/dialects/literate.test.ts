import { describe, expect, it } from 'vitest';
import { sectionsOf } from '../../support/literate.js';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';
import { serviceForTest } from '../../support/service.js';

const client = useRenderer();
const publish = (files, options = {}, to = client) =>
  to.publish({ 'lazypress.yaml': `dialect: literate\nliterate: ${JSON.stringify(options)}`, ...files });
const A = { 'lib/a.js': '// # Head\n// See [b](../b.py).\na();' };

describe('a repository', () => {
  it('has a README with a tree, pages with menus, and raw sources; the rest is left out', async () => {
    const site = await publish({
      ...A,
      'README.md': '# Read [a](lib/a.js) ![](shot.png)',
      'b.py': 'b()',
      'index.html': '<p>x</p>',
      'shot.png': Buffer.from([0, 1]),
      'other.png': Buffer.from([0, 1]),
      'data.xyz': 'x',
      'blob.js': Buffer.from([1, 0, 2]),
      'node_modules/m/i.js': 'x',
      'x.min.js': 'x',
      'packed.js': 'x();'.repeat(1000),
      '.secret.js': 'x',
    });
    const outputs = await site.export();
    expect(Object.keys(outputs).join(' ')).toBe(
      'README.md README.md.html _files.html b.py b.py.html index.html index.html.html index.html.txt lib/_files.html lib/a.js lib/a.js.html lib/index.html shot.png sitemap.xml',
    );
    expect(hrefsOf(outputs['index.html'], 'tree')).toEqual([
      'lib/',
      'lib/a.js.html',
      'b.py.html',
      'index.html.html',
    ]);
    expect(outputs['index.html']).toContain('<a href="lib/a.js.html">a</a>');

    const page = outputs['lib/a.js.html'];
    expect(hrefsOf(page)).toEqual(['../', './', '#head', 'a.js', '#section-1', '../b.py.html']);
    expect(select(page, 'iframe')[0].src).toBe('_files.html');
    expect(hrefsOf(outputs['lib/_files.html'])).toContain('../b.py.html');
    expect(page).not.toMatch(/https?:|<script(?! defer src="..\/_lazypress\/search)/);
    await site.get('/index.html.txt').expect('Content-Type', 'text/plain; charset=utf-8');
  });

  it('keeps its pages cached when a file is added', async () => {
    const site = await publish({ ...A, 'lib/c.js': 'c()', 'b.py': '' });
    const paths = ['/', '/lib/a.js.html', '/lib/c.js.html', '/lib/_files.html', '/_files.html'];
    await site.misses(paths);
    await site.write('lib/new.js', 'n()');
    expect(await site.misses(paths)).toEqual(['/', '/lib/_files.html']);
  });
});

describe('options', () => {
  it('choose a layout and a style sheet', async () => {
    const site = await publish({ ...A, 'my.css': 'a{}' }, { layout: 'linear', css: 'my.css' });
    expect(await site.text('/lib/a.js.html')).toMatch(/href="..\/my.css">.*<body class="linear">/s);
    await site.get('/my.css').expect('Content-Type', /text\/css/);
  });

  it('override the language and the comments', async () => {
    const sections = async (options, text) =>
      sectionsOf(await (await publish({ 'a.xyz': text }, options)).text('/a.xyz.html'));
    expect(await sections({ language: 'ruby' }, '# One\na')).toEqual([['One', 'a']]);
    expect(await sections({ comment: '!!' }, '!! One\n# a')).toEqual([['One', '# a']]);
    expect(
      await sections({ language: { '.xyz': 'py' }, comment: '^#:+ ' }, '#:: One\n# a\nb = """\n#: c\n"""'),
    ).toEqual([['One', '# a\nb = """\n#: c\n"""']]);
  });

  it('give a Mustache template', async () => {
    const template =
      '{{title}}{{#sources}} {{url}}{{/sources}}{{#sections}}|{{num}}{{{docs}}}{{{code}}}{{/sections}}';
    const site = await publish({ 'a<b.sh': '# One\nx', 't.html': template }, { template: 't.html' });
    expect(await site.text('/a%3Cb.sh.html')).toBe('a&lt;b.sh a%3Cb.sh.html|1<p>One</p>\nx');
    await site.get('/t.html.txt').expect(404);
    await site.write('t.html', '\n{{#open}}');
    expect((await site.get('/a%3Cb.sh.html').expect(500)).body.detail).toMatch(
      /^t.html:2: .*Unclosed section/,
    );
  });

  it('join files between a header and a footer, through filters', async () => {
    const site = await publish(
      {
        'a.awk': '#!/bin/awk\n# one\nx < 1',
        'b.awk': '#!/bin/awk\n# two\ny',
        h: '<h1>@@TITLE@@</h1>',
        f: 'End of @@TITLE@@',
        'up.awk': '#!/usr/bin/awk -f\n{ print toupper($0) }',
      },
      {
        title: 'A & <B>',
        header: 'h',
        footer: 'f',
        join: { all: ['a.awk', 'b.awk'] },
        textFilter: './up.awk',
        codeFilter: "sed 's/</LT/'",
      },
    );
    const html = await site.text('/all.html');
    expect(html).toMatch(/^<h1>A &amp; &lt;B&gt;<\/h1>.*End of A &amp; &lt;B&gt;$/s);
    expect(sectionsOf(html)).toEqual([
      ['ONE', 'x LT 1'],
      ['TWO', 'y'],
    ]);
  });

  it('that are wrong get a diagnostic', async () => {
    const site = await publish(A, { comment: '(', language: 'klingon', css: 'gone.css', colour: 'red' });
    expect(site.diagnostics.map(({ path, message }) => `${path} ${message}`).join('\n')).toMatch(
      /colour.*\n.*gone.css.*\n.*klingon.*\nlazypress.yaml the comment pattern \(/,
    );
    expect(sectionsOf(await site.text('/lib/a.js.html'))).toHaveLength(1);
  });

  it('with a slow pattern cost the page that it is slow on', async () => {
    const hasty = await serviceForTest({ LAZYPRESS_MAX_RENDER_MS: '1000' });
    const site = await publish({ ...A, 'slow.js': `${'a'.repeat(60)}!` }, { comment: '^(a+)+$' }, hasty);
    expect((await site.get('/slow.js.html').expect(500)).body.detail).toMatch(
      /^slow.js: .*LAZYPRESS_MAX_RENDER_MS/,
    );
    await site.misses(['/', '/lib/a.js.html']);
  });
});

describe('named sections', () => {
  it('are gathered across files, ordered, nested, and served as HTML and Markdown', async () => {
    const site = await publish({
      'a.js':
        '//~guide.out~\n// # Guide\n// ~steps~\n// ~nowhere~\n// ```\n// ~verbatim:v~\n// ```\n\n//~steps[b]~\n// second\nx();\n// not in it',
      'b.py': '#~steps[a]~\n# first\n\n#~verbatim:v~\nx = 1 # ~steps~\n\n# end',
    });
    expect(await site.text('/guide.md')).toBe(
      ' # Guide\n first\n second\n ~nowhere~\n ```\nx = 1 # ~steps~\n\n# end\n ```\n',
    );
    expect(textsOf(await site.text('/guide.html'), 'h1')).toEqual(['Guide']);
  });

  it.each([
    ['{}', '{', '}'],
    ['@', '@', '@'],
    ['<< >>', '<<', '>>'],
  ])('take the brackets %s', async (brackets, open, close) => {
    const site = await publish(
      { 'a.js': `//${open}x.out${close}\n//${open}y${close}\n\n//${open}y${close}\n//info` },
      { brackets },
    );
    expect(await site.text('/x.md')).toBe('info\n');
  });

  it('name the chain of a loop', async () => {
    const site = await publish({ 'a.js': '//~x.out~\n//~a~\n\n//~a~\n//~b~\n\n//~b~\n//~a~' });
    const message = 'the sections form a loop: x.out → a → b → a';
    expect(site.diagnostics).toEqual([{ severity: 'error', path: 'a.js', line: 8, message }]);
    expect((await site.get('/x.html').expect(500)).body.detail).toBe(`a.js:8: ${message}`);
    await site.text('/a.js.html');
  });

  it.each([
    [32, 1, undefined],
    [33, 1, 'INCLUDE_DEPTH'],
    [30, 2, 'OUTPUT_BYTES'],
  ])('%i deep and %i wide reach the limit %s', async (depth, width, limit) => {
    const levels = Array.from({ length: depth }, (_, i) => `//${`~s${i}~ `.repeat(width)}\n\n//~s${i}~\n`);
    const { diagnostics } = await publish({ 'a.js': `//~x.out~\n${levels.join('')}//end` });
    expect(diagnostics.map(({ message }) => /MAX_(\w+)/.exec(message)[1])).toEqual(limit ? [limit] : []);
  });
});
