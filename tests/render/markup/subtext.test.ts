import { expect, it } from 'vitest';
import { squeeze, textsOf } from '../../support/pages.js';
import { useService } from '../../support/service.js';

const client = useService({ LAZYPRESS_MAX_SHELL_COMMANDS: '5000' });

it.each([
  [
    '% note\n.h2 It\'s "a" (b)\none\n.em two ,\nthree\n\nfour',
    '<h2>It\'s "a" (b)</h2><p>one <em>two</em>, three</p><p>four</p>',
  ],
  ['.code %\n.code .\n.\n.code a<b &amp;', '<code>%</code><code>.</code><code>a&lt;b &amp;</code>'],
  [
    'a\n..ul class=x\n..li << END\nb\n\nc\nEND\n.li d\n..\ne',
    '<p>a <ul class=x><li>b c</li><li>d</li></ul> e</p>',
  ],
  ['..code\nx < y\n\\# z\n..', '<pre><code>x &lt; y # z</code></pre>'],
  ['$5 $$(code $X \\#) $$(b $$(i né))', '<p>$5 <code>$X #</code><b><i>né</i></b></p>'],
  ['#hi() {\n#  b "hello $1"\n#}\n.hi you !\n$$(hi me)', '<b>hello you</b>! <p><b>hello me</b></p>'],
  ['#loud() { tr a-z A-Z; }\n..loud\nquiet\n#n=1\n..\n$$n', 'QUIET <p>1</p>'],
  ['..ol\n#for n in 1 2; do\n.li $$n\n#done\n..', '<ol><li>1</li><li>2</li></ol>'],
  [
    '..table\n..tr\n.td 1\n..\n..\n.a /x?a&b to x .',
    '<table><tr><td>1</td></tr></table><a href="/x?a&amp;b">to x</a>.',
  ],
  ['...and .5', '<p>...and .5</p>'],
])('%j becomes %j', async (text, html) => expect(squeeze(await client.fragment('a.st', text))).toBe(html));

it('gives HTML and gemtext from one source, with includes along the search path', async () => {
  const site = await client.publish({
    'd/a.st':
      '%so .macros\n.h1 On $$(code tea)\nIt is\n.hot .\n..ul\n.li one\n..\n.a b.png See\nit.\n\n#ST_SOPATH=../lib\n%so end\n',
    'd/.macros': '#hot() { em "hot ($ST_FORMAT)"; }\n',
    'lib/end': '..code\n  x\n..\n',
  });
  const html = await site.text('/d/a/');
  expect(html).toContain('<em>hot (html)</em>.');
  expect(textsOf(await site.text('/d/'), 'a', 'listing')).toEqual(['On tea']);
  const { text, type } = await site.get('/d/a.gmi');
  expect([type, text]).toEqual([
    'text/gemini',
    '# On tea\nIt is hot (gemtext).\n* one\n=> b.png See\nit.\n\n```\n  x\n```\n',
  ]);
});

it('takes ST_SOPATH from the settings file, and renders again when an include changes', async () => {
  const site = await client.publish({
    'lazypress.yaml': 'ST_SOPATH: x:lib',
    'd/a.st': '%so part',
    'lib/part': 'old',
  });
  expect(await site.text('/d/a/')).toContain('<p>old</p>');
  await site.write('x/part', 'new');
  expect(await site.text('/d/a/')).toContain('<p>new</p>');
});

it.each([
  ['\n..ul\n.li a', /^a.st:2: the block ..ul is never closed/],
  ['..', /^a.st:1: there is no block/],
  ['a\n\n.nope b', /^a.st:3: there is no macro called "nope"/],
  ['a\n% c\nb $$(em', /^a.st:3: .*never closed/],
  ['\n#if true; then\na', /^a.st:2: this is not valid shell/],
  ['\n%so gone', /^a.st:2: the include "gone" is not in the site/],
  ['%so ../../etc/passwd', /^a.st:1: .* is outside the site/],
  ['%so other', /^other:2: the includes form a loop: a.st → other → a.st/],
  ['\n#while :; do :; done', /^a.st:2: .*LAZYPRESS_MAX_SHELL_COMMANDS/],
])('%j fails, and says where', async (text, detail) => {
  const site = await client.publish({ 'a.st': text, other: '\n%so a.st' });
  expect((await site.get('/a/').expect(500)).body.detail).toMatch(detail);
});

it('nests includes up to the limit, and no further', async () => {
  const chain = (depth) => ({
    'a.st': '%so 1',
    ...Object.fromEntries(
      Array.from({ length: depth }, (_, n) => [n + 1, n + 1 < depth ? `%so ${n + 2}` : 'deepest']),
    ),
  });
  expect(await (await client.publish(chain(32))).text('/a/')).toContain('deepest');
  const { body } = await (await client.publish(chain(33))).get('/a/').expect(500);
  expect(body.detail).toContain('LAZYPRESS_MAX_INCLUDE_DEPTH');
});
