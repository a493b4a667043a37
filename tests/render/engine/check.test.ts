import { expect, it } from 'vitest';
import { useService } from '../../support/service.js';

const client = useService({ LAZYPRESS_WORKERS: '2' });

async function check(files) {
  const { body } = await (await client.publish(files)).api('GET', '/check').expect(200);
  return body.diagnostics.map(
    ({ severity, path, line, message }) => `${severity} ${path}:${line} ${message}`,
  );
}

it('finds broken links, images and anchors, and passes all that works', async () => {
  const lines = [
    '[ok](b.md#é) [ok](/old) [ok](/moved/x) [ok](#top) [ok](https://elsewhere.example/x) [ok](mailto:a@b.example) [ok](/d?q)',
    '[no](gone.md)',
    '![no](gone.png)',
    '[no](b.md#nope)',
    '[no](#self) `[code](fine.md)`',
    '[no](/loop)',
  ];
  const found = await check({
    'a.md': lines.join('\n\n'),
    'b.md': '---\naliases: [old]\n---\n# É',
    'd/index.html': '<a name="n" href="#n"></a>\n<script src="x.js"></script>',
    _redirects: '/moved/* /b/\n/loop /loop',
  });
  expect(found).toEqual([
    'warning _redirects:2 the target /loop is not in the site',
    'error a.md:3 broken link: gone.md',
    'error a.md:5 broken image: gone.png',
    'error a.md:7 broken anchor: ../b/#nope',
    'error a.md:9 broken anchor: #self',
    'error a.md:11 broken link: ../loop',
    'error d/index.html:2 broken link: x.js',
  ]);
});

it("lists render errors and scripts' warnings together", async () => {
  expect(await check({ 'a.phtml': '\n$$(nope)', 'b.md': '---\na: [\n---', 'c.st': '..ul' })).toEqual([
    'warning a.phtml:2 nope: command not found',
    expect.stringMatching(/^error b.md:2 the front matter/),
    expect.stringMatching(/^error c.st:1 the block/),
  ]);
});
