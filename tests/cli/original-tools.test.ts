import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderOf, readFolder } from '../support/archives.js';
import { sectionsOf } from '../support/literate.js';
import { hrefsOf, parseFeed } from '../support/pages.js';
import { runCli } from '../support/process.js';

it('named source files get their pages in docs/, as Docco makes them', async () => {
  const cwd = folderOf({
    'src/a.coffee': '# See [b](b.js)\na = 1',
    'src/b.js': '// B\nb()',
    'src/other.js': '',
    'README.md': '',
  });
  const { code, stderr } = await runCli(['build', 'src/a.coffee', 'src/b.js'], { cwd });
  expect(code, stderr).toBe(0);
  const docs = readFolder(join(cwd, 'docs'));
  expect(Object.keys(docs).filter((name) => name.endsWith('.html'))).toEqual([
    '_files.html',
    'a.html',
    'b.html',
    'index.html',
  ]);
  expect([sectionsOf(String(docs['b.html'])), hrefsOf(String(docs['_files.html']))]).toEqual([
    [['B', 'b()']],
    ['a.html', 'b.html'],
  ]);
  expect(hrefsOf(String(docs['a.html']))).toContain('b.html');
  expect((await runCli(['build', 'src/b.js', 'gone.js'], { cwd })).stderr).toMatch(
    /^gone\.js: there is no such file/,
  );
});

it.each([
  [[], 'https://example.org/a/'],
  [['-r', 'https://example.net'], 'https://example.net/a/'],
])("DOMAIN is a vienna site's base URL, below -r: %j", async (args, link) => {
  const cwd = folderOf({ '.vienna.sh': '', 'a.htm': '<!--\ndate: 2020-01-01\n-->\nA' });
  await runCli(['build', ...args], { cwd, env: { DOMAIN: 'https://example.org' } });
  expect((await parseFeed(readFileSync(join(cwd, 'out/feed.xml'), 'utf8'))).items[0].link).toBe(link);
});

it('another site ignores DOMAIN, and --skip-errors builds what it can', async () => {
  const cwd = folderOf({ '2020-01-01-a.md': 'A', 'b.md': '---\ntitle: [\n---\n' });
  const { code, stderr } = await runCli(['build', '--skip-errors'], { cwd, env: { DOMAIN: 'not a URL' } });
  expect([code, stderr]).toEqual([0, expect.stringMatching(/b\.md:2: /)]);
  expect(Object.keys(readFolder(join(cwd, 'out'))).filter((name) => !/^[._]/.test(name))).toEqual([
    '2020-01-01-a/index.html',
    'index.html',
  ]);
});

it.each([
  [
    { VIENNA_PLUGINDIR: '.more' },
    { '.vienna.sh': '', '.more/a.sh': 'index_item() { echo Quince; }', 'a.htm': '' },
    'out/index.html',
  ],
  [{ ST_SOPATH: '.lib' }, { 'index.st': '%so part', '.lib/part': 'Quince' }, 'out/index.html'],
  [{ DOCAWK_TITLE: 'Quince' }, { 'lazypress.yaml': 'dialect: literate', 'a.awk': '# A' }, 'docs/a.awk.html'],
])('a build takes %j from the environment, as the original tool does', async (env, files, output) => {
  const cwd = folderOf(files);
  const { code, stderr } = await runCli(['build'], { cwd, env });
  expect(code, stderr).toBe(0);
  expect(readFileSync(join(cwd, output), 'utf8')).toContain('Quince');
});

it('a dated site that is built with no address is told how to get its feed', async () => {
  const { stderr } = await runCli(['build'], { cwd: folderOf({ 'a.md': '---\ndate: 2020-01-01\n---\n' }) });
  expect(stderr).toMatch(/no feed; pass --root-url/);
});
