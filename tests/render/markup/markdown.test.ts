import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { highlight } from '#lazypress/render/text/highlight';
import { squeeze } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

it.each([
  ['smart punctuation', `"a" it's -- b --- c... (c) +- ????`, '“a” it’s – b — c… (c) +- ????'],
  ['code as typed', '`"a" -- b`', '<code>&quot;a&quot; -- b</code>'],
  ['strikethrough', '~~a~~', '<del>a</del>'],
  ['tables', 'a|b\n-:|-\n1|2', '<td style="text-align: right">1</td>'],
  ['autolinks', 'https://a.example/x--y.', '<a href="https://a.example/x--y">https://a.example/x--y</a>.'],
  ['www links', 'see www.a.example/x, ok', '<a href="http://www.a.example/x">www.a.example/x</a>,'],
  ['file names that are not links', 'read notes.md', '<p>read notes.md</p>'],
  ['footnotes', 'a[^1]\n\n[^1]: note', '<li id="fn1" class="footnote-item"><p>note'],
  ['task lists', '- [x] done', '<li class="task"><input type="checkbox" disabled checked> done</li>'],
  ['raw HTML', '<kbd>x</kbd>', '<kbd>x</kbd>'],
  ['unique ids', '# A `b`!\n# A b\n# Ωμέγα\n# !', /"a-b".*"a-b-1".*"ωμέγα".*"section"/],
  ['other braces', '{TITLE} `{TOC}` a {TOC}', '<p>{TITLE} <code>{TOC}</code> a {TOC}</p>'],
  ['highlighting by alias', '```rs,ignore\nfn a() {}\n```', '<span class="hljs-keyword">fn</span>'],
  ['embedded grammars', '```html\n<script>const a</script>\n```', '<span class="hljs-keyword">const</span>'],
  ['unknown languages', '```nope"\n<b>\n```', '<code class="language-nope&quot;">&lt;b&gt;'],
  ['a rule at the top', '---\n\nText', '<hr><p>Text</p>'],
  [
    'a table of contents',
    '# T\n\n{TOC}\n\n## A <\n#### B\n### C\n## D',
    '<ul><li><a href="#a-">A &lt;</a><ul><li><a href="#b">B</a></li><li><a href="#c">C</a></li></ul></li><li><a href="#d">D</a></li></ul></nav><h2',
  ],
])('renders %s', async (_, text, expected) => {
  expect(squeeze(await client.fragment('a.md', text))).toMatch(expected);
});

it.each([
  ['javascript', 'class A extends B { m() { return html`<p a="1">${x < \'y\'}</p>`; } }'],
  ['xml', '<style>a { b: c }</style><script>let a = "&";</script><!-- open'],
])('%s is highlighted as highlight.js itself would', (language, code) => {
  const own = createRequire(import.meta.url)('highlight.js/lib/core').newInstance();
  for (const name of ['javascript', 'xml', 'css'])
    own.registerLanguage(name, createRequire(import.meta.url)(`highlight.js/lib/languages/${name}`));
  expect(highlight(code, language)).toBe(own.highlight(code, { language }).value);
});
