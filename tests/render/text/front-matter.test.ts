import { expect, it } from 'vitest';
import { literal } from '#lazypress/render/text/data/data';
import { splitFrontMatter } from '#lazypress/render/text/data/front-matter';
import { tarOf, untar } from '../../support/archives.js';
import { textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';
import { serviceForTest } from '../../support/service.js';

const client = useRenderer();
const read = (head) => splitFrontMatter('a.md', `---\n${head}\n---\nBody`);

it.each([
  ['tags:\t[a]', { tags: ['a'] }],
  ["tags: [\n  'a',\n]", { tags: ['a'] }],
  ['tags:\n- a\n- b', { tags: ['a', 'b'] }],
  ['title: >-\n  One\n  two', { title: 'One two' }],
  ['title: "One\n  two"', { title: 'One two' }],
  ['title: 1.10\ndraft: no', { title: literal('number', '1.10'), draft: literal('boolean', 'no') }],
  ['title: null\npermalink: null', { title: literal('null', 'null'), permalink: null }],
  ['base: &b {a: 1}\nmore:\n  <<: *b', { base: { a: 1 }, more: { a: 1 } }],
  ['{"title": "JSON"}', { title: 'JSON' }],
  ['  title: Indented\n  a: b', { title: 'Indented', a: 'b' }],
  ['# only a comment', {}],
])('valid YAML is read without a warning: %j', (head, values) =>
  expect(read(head)).toMatchObject({ values, diagnostics: [], body: { text: 'Body' } }),
);

it.each([
  ['title: Foo: bar', { title: 'Foo: bar' }, 2],
  ['a: [1]\ncreated: {{date}}', { a: [1], created: '{{date}}' }, 3],
  ['title: One\ntitle: Two', { title: 'Two' }, 3],
  ['title: [WIP] Foo', { title: '[WIP] Foo' }, 2],
  ['title: "Foo" and bar', { title: '"Foo" and bar' }, 2],
  ["title: 'It's here'", { title: "It's here" }, 2],
  ['title: "C:\\dir"', { title: 'C:\\dir' }, 2],
  ['title: *Really* now', { title: '*Really* now' }, 2],
  ['title: !important', { title: '!important' }, 2],
  ['title: `code` first', { title: '`code` first' }, 2],
  ['author: @me', { author: '@me' }, 2],
  ['title: %d items', { title: '%d items' }, 2],
  ['title:Tight', { title: 'Tight' }, 2],
  ['description: One: two\n  three', { description: 'One: two three' }, 2],
  ['tags: [#a, #b]', { tags: ['#a', '#b'] }, 2],
  ['tags:\n\t- a\n\t- b', { tags: ['a', 'b'] }, 2],
  ['authors:\n  - @me\n  - you', { authors: ['@me', 'you'] }, 3],
  ['author:\n  name: Dr: No', { author: { name: 'Dr: No' } }, 3],
  ['date: <% tp.date.now("a: b") %>', { date: '<% tp.date.now("a: b") %>' }, 2],
])('what YAML refuses is read as meant, with a warning: %j', (head, values, line) =>
  expect(read(head)).toMatchObject({ values, diagnostics: [{ severity: 'warning', path: 'a.md', line }] }),
);

it.each([
  '---\nFoo\n---\nBar',
  '---\n- a\n- b\n---\n',
  '---\nJust a rule above',
  '---\n*Foo*\n\nNote: bar\n\n---\n',
  '---\n[a](http://b)\n---\n',
])('text without keys is Markdown: %j', (text) =>
  expect(splitFrontMatter('a.md', text).body.text).toBe(text),
);

it.each([
  ['a: b\ntags: [a\ndraft: true', 3],
  ['title: "Open\ndraft: true', 2],
  ['a: b\nstray words\ndraft: true', 3],
  ['title: A\n  draft: true', 3],
])('what has no safe reading is an error at its line: %j', (head, line) =>
  expect(() => read(head)).toThrow(expect.objectContaining({ location: { path: 'a.md', line } })),
);

it('a page with lenient front matter is served and exported, and the publish warns', async () => {
  const site = await client.publish({ 'a.md': '---\ntitle: Foo: bar\n---\n', 'b.md': '---\nFoo\n---\nBar' });
  const outputs = await site.export();
  expect([textsOf(outputs['a/index.html'], 'h1'), textsOf(outputs['b/index.html'], 'h1')]).toEqual([
    ['Foo: bar'],
    ['Foo'],
  ]);
  expect(site.diagnostics).toMatchObject([{ severity: 'warning', path: 'a.md', line: 2 }]);
});

it('skipErrors exports the rest, and lists the failures', async () => {
  const client = await serviceForTest();
  const files = { 'a.md': 'A', 'b.md': '---\ntitle: [\n---\n', 'c.schmaltz': '\n#,(car 1)' };
  const site = await client.publish(files);
  await site.api('GET', '/archive?format=tar').expect(422);
  const exported = await site.api('GET', '/archive?format=tar&skipErrors=true').expect(200);
  const rendered = await client.upload('/render?format=tar&skipErrors=true', await tarOf(files)).expect(200);
  for (const { body } of [exported, rendered]) {
    const outputs = await untar(body);
    expect(Object.keys(outputs).filter((name) => name.endsWith('.html'))).toEqual([
      'a/index.html',
      'index.html',
    ]);
    expect(outputs['.lazypress-errors']).toMatch(/^b\.md:2: .*\nc\.schmaltz:2: .*\n$/);
  }
});
