import { expect, it } from 'vitest';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const render = (text) => client.fragment('a.md', text);

it.each([
  ['## The --force flag', [['the---force-flag', 'The --force flag']]],
  ['## A -- B', [['a----b', 'A – B']]],
  ['## 1990--1995', [['1990--1995', '1990–1995']]],
  ['## `--x` and "y"...', [['--x-and-y', '--x and “y”…']]],
  ['## Hours {#hours}', [['hours', 'Hours']]],
  ['Hours {: #Open.1 .big }\n---', [['Open.1', 'Hours']]],
  ['## Hours {#営業} ##', [['営業', 'Hours']]],
  [
    '## A\n## B {#a}',
    [
      ['a-1', 'A'],
      ['a', 'B'],
    ],
  ],
  ['## Sets \\{#a}', [['sets-a', 'Sets {#a}']]],
  ['## Svelte `{#if}`', [['svelte-if', 'Svelte {#if}']]],
])('the heading %j has the id and text %j', async (text, expected) =>
  expect(select(await render(text), 'h2').map(({ id, text }) => [id, text])).toEqual(expected),
);

it.each([
  [
    'Use (--all), "--no-x", **--b**, -a/--a or [--c].',
    'Use (--all), “--no-x”, <strong>--b</strong>, -a/--a or [--c].',
  ],
  ['*a*--b, a---b, and -- so', '<em>a</em>–b, a—b, and – so'],
  ['~gone~ ~~too~~ ~~~not~~~', '<del>gone</del> <del>too</del> ~~~not~~~'],
  ['~/a and ~/b, ~5 or ~6, ~a~~', '~/a and ~/b, ~5 or ~6, ~a~~'],
  ['![a \\* `b` www.example.org](c)', '<img src="c" alt="a * b www.example.org">'],
  ['[~*a*~](b)', '<a href="b"><del><em>a</em></del></a>'],
  ['**提醒：**出门带伞。', '<strong>提醒：</strong>出门带伞。'],
  ['これは**「重要」**です', 'これは<strong>「重要」</strong>です'],
  ['**스크립트(script)**는', '<strong>스크립트(script)</strong>는'],
])('%j is %j', async (text, html) => expect(await render(text)).toBe(`<p>${html}</p>\n`));

it.each([
  ['~~http://example.org~~', ['http://example.org']],
  ['**www.example.org/a**, _https://example.org/b_', ['http://www.example.org/a', 'https://example.org/b']],
  ['(http://example.org/ok.)', ['http://example.org/ok']],
  ['(see http://example.org/a_(b)).', ['http://example.org/a_(b)']],
  [
    'http://example.org/__init__.py and www.example.org/a*b*c',
    ['http://example.org/__init__.py', 'http://www.example.org/a*b*c'],
  ],
  ['"http://example.org/a--b\'s"!', ["http://example.org/a--b's"]],
  ['见https://example.org/a。还有www.example.org，好', ['https://example.org/a', 'http://www.example.org']],
  [
    '«http://example.org/é» http://example.org/a، http://example.org/b।',
    ['http://example.org/%C3%A9', 'http://example.org/a', 'http://example.org/b'],
  ],
  [
    'http://localhost:8080/?a=1&b=2; http://example.org/a&hl;',
    ['http://localhost:8080/?a=1&b=2', 'http://example.org/a'],
  ],
  [
    'me@example.dev, a_b+c@x.example.museum. mailto:me@example.app',
    ['mailto:me@example.dev', 'mailto:a_b+c@x.example.museum', 'mailto:me@example.app'],
  ],
  [
    '[http://example.org](b) <a href="c">me@example.org</a> [see http://example.org/d]',
    ['b', 'c', 'http://example.org/d'],
  ],
  ['notes.md, pkg@1.2.3, `www.example.org`, http://, awww.no', []],
])('%j links to %j', async (text, hrefs) => expect(hrefsOf(await render(text))).toEqual(hrefs));

it.each(['$x + \\$9$', '$$\\$1 + \\$2$$', '$`x_1 * y_2`$', '$a \\\\$', '```math\nx\n```', '\\(\\$ x\\)'])(
  'with math, %j is one formula',
  async (text) => {
    const html = await render(`---\nmath: true\n---\n${text}`);
    expect(html.replace(/<math.*?<\/math>/s, 'M').replace(/<\/?p>|\n/g, '')).toBe('M');
  },
);

it.each([
  ['<meta charset="windows-1252">', 'e9', 'é'],
  ['<!DOCTYPE html>\n<META CHARSET=ISO-8859-1>', '80', '€'],
  ['<meta http-equiv="Content-Type" content="text/html; charset=koi8-r">', 'c4c1', 'да'],
  ["<meta charset='shift_jis'>", '955c', '表'],
  ['<?xml version="1.0" encoding="iso-8859-2"?>', 'b3', 'ł'],
])('a layout that says %s is read so, and its pages say UTF-8', async (head, bytes, text) => {
  const layout = Buffer.concat([
    Buffer.from(`${head}<body><b>`),
    Buffer.from(bytes, 'hex'),
    Buffer.from('</b>{CONTENT}'),
  ]);
  const html = await (
    await client.publish({ '_layout.html': layout, 'a.md': '`<meta charset="latin1">`' })
  ).text('/a/');
  expect([textsOf(html, 'b'), textsOf(html, 'code')]).toEqual([[text], ['<meta charset="latin1">']]);
  expect(html).toMatch(/(charset|encoding)=["']?utf-8.*<body>/is);
});

it.each([
  ['*__i__nput*', '<em><strong>i</strong>nput</em>'],
  ['out__p__ut, *inpu__t__*', 'out<strong>p</strong>ut, <em>inpu<strong>t</strong></em>'],
  ['__*a*b__ un*believ*able', '<strong><em>a</em>b</strong> un<em>believ</em>able'],
  ['snake_case_name, a__b and c__d, `__x__y`', 'snake_case_name, a__b and c__d, <code>__x__y</code>'],
])('LHT %j is %j', async (text, html) =>
  expect(await client.fragment('a.lht', text)).toBe(`<p>${html}</p>\n`),
);
