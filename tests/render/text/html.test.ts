import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splitAtHeadings } from '#lazypress/render/generators/search/page-words';
import { findLinks, htmlToText } from '#lazypress/render/text/html';

it('code that is kept from the parser reads as code that is not (seed 7)', () => {
  const span = (inner) => `<span class="hljs-a b_">${inner}</span>`;
  const code = fc.constantFrom(
    'x',
    ' ',
    '\n',
    '&lt;',
    span('y'),
    span(span('href="z"')),
    '<a href="in">c</a>',
  );
  const block = fc
    .tuple(fc.constantFrom('', ' class="language-c"', ' hidden'), fc.array(code))
    .map(([attributes, pieces]) => `<pre><code${attributes}>${pieces.join('')}</code></pre>`);
  const prose = fc.constantFrom('word', '<h2 id="h">H</h2>', '<a href="a&amp;b">l</a>', '<img src=p.png>');
  const read = (html) => [findLinks(html), htmlToText(html), splitAtHeadings(html)];
  fc.assert(
    fc.property(fc.array(fc.oneof(block, prose)), (parts) => {
      const html = parts.join('');
      // In capitals, the tag is the same to the parser, and takes no short path.
      expect(read(html)).toEqual(read(html.replaceAll('<pre>', '<PRE>')));
    }),
    { seed: 7, numRuns: 300 },
  );
});
