import { existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DIALECT_NAMES } from '#lazypress/render/dialects/registry';
import { folderOf, readFolder, writeFiles } from '../support/archives.js';
import { post } from '../support/pages.js';
import { eventually, runCli, spawnCli, spawnPreview, workersOf } from '../support/process.js';

async function succeedWith(env, cwd, ...args) {
  // A second worker costs more to start than these small sites take to render.
  const result = await runCli(args, { cwd, env: { LAZYPRESS_WORKERS: '1', ...env } });
  expect(result.code, result.stderr).toBe(0);
  return result;
}
const succeed = (cwd, ...args) => succeedWith({}, cwd, ...args);
const textAt = (...path) => readFileSync(join(...path), 'utf8');

it.each([
  [['--help'], 0, /build.*clean.*publish.*serve/s],
  [['--version'], 0, /^\d+\.\d+\.\d+\n$/],
  [['bild'], 2, /Did you mean build/],
  [['build', '-r', 'nope'], 2, /Expected an http/],
  [['build', 'gone'], 1, /gone is not a folder/],
  [['build'], 1, /has no sources/],
])('lazypress %j exits with %i', async (args, code, text) => {
  const result = await runCli(args, { cwd: folderOf() });
  expect([result.code, result.stdout + result.stderr]).toEqual([code, expect.stringMatching(text)]);
});

it.each(DIALECT_NAMES)(
  'a new %s site checks and builds where its own tool would, and clean undoes that',
  async (dialect) => {
    const folder = folderOf();
    const cache = { XDG_CACHE_HOME: folderOf() };
    await succeed(folder, 'init', '--dialect', dialect);
    const sources = readFolder(folder);
    expect((await succeedWith(cache, folder, 'check', '-r', 'https://a.example')).stdout).toMatch(
      dialect === 'hugo' ? /^hugo.toml: .*templates are not run.*\n$/ : /^$/,
    );
    await succeedWith(cache, folder, 'build');
    const home = {
      plain: 'out/index.html',
      kagami: 'index.htm',
      vienna: 'out/index.html',
      unk: 'O/index.htm',
      literate: 'docs/index.html',
      mkdocs: 'site/index.html',
      mdbook: 'book/index.html',
      obsidian: 'out/index.html',
      hugo: 'public/index.html',
      jekyll: '_site/index.html',
    };
    expect(textAt(folder, home[dialect])).toContain('<h1');
    // This build has an empty cache, so it renders everything again.
    expect((await succeed(folder, 'build')).stderr).toContain('0 written, 0 removed');
    await succeedWith(cache, folder, 'clean');
    expect(readFolder(folder)).toEqual(sources);
  },
);

it('init overwrites nothing', async () => {
  const folder = folderOf({ 'index.md': 'mine' });
  expect((await succeed(folder, 'init')).stderr).toContain('Kept your index.md');
  expect(textAt(folder, 'index.md')).toBe('mine');
});

describe('build', () => {
  it('finds the root from a subfolder, rewrites only what changed, and removes what is gone', async () => {
    const root = folderOf({ 'lazypress.yaml': 'sidebar: false', 'd/a.md': 'A', 'd/b.md': 'B', 'c.md': 'C' });
    await succeed(join(root, 'd'), 'build');
    const identity = (name) => statSync(join(root, 'out/d', name, 'index.html')).ino;
    const before = [identity('a'), identity('b')];
    writeFiles(root, { 'd/a.md': 'new' });
    rmSync(join(root, 'c.md'));
    await succeed(root, 'build');
    expect([identity('a') === before[0], identity('b') === before[1]]).toEqual([false, true]);
    expect(readdirSync(join(root, 'out'))).toEqual(['.lazypress-built', '_lazypress', 'd', 'index.html']);
  });

  it("takes vienna's flags", async () => {
    const root = folderOf({ '.vienna.sh': 'WHO=a', 'other.sh': 'WHO=b', 'p.htm': '$$WHO $$DOMAIN' });
    const output = join(folderOf(), 'www');
    const { stdout, stderr } = await succeed(
      '/',
      'build',
      '-C',
      root,
      '-o',
      output,
      '-r',
      'https://r.example',
      '-c',
      'other.sh',
      '-q',
    );
    expect(stdout + stderr).toBe('');
    expect(textAt(output, 'p/index.html')).toContain('<p>b https://r.example</p>');
  });

  it("does not let a site's script choose a folder outside the site", async () => {
    const parent = folderOf({ 'site/.vienna.sh': 'OUTDIR=../elsewhere' });
    await succeed(join(parent, 'site'), 'build');
    expect(readdirSync(parent)).toEqual(['site']);
  });

  it('overwrites no source', async () => {
    const root = folderOf({
      'lazypress.yaml': 'dialect: literate',
      'README.md': 'root',
      'docs/README.md': 'mine',
    });
    const { code, stderr } = await runCli(['build'], { cwd: root });
    expect([code, stderr]).toEqual([1, expect.stringContaining('will not overwrite')]);
    expect(textAt(root, 'docs/README.md')).toBe('mine');
  });

  it('fails on a broken page, naming its line', async () => {
    const { code, stderr } = await runCli(['build', '-q'], { cwd: folderOf({ 'a.st': '\n.nope' }) });
    expect([code, stderr]).toEqual([1, 'a.st:2: there is no macro called "nope"\n']);
  });
});

it('clean keeps what a person added or edited, and whatever lies beyond a link', async () => {
  const root = folderOf({ 'a.md': 'A', 'd/b.txt': 'B' });
  const outside = folderOf({ 'b.txt': 'B' });
  await succeed(root, 'build');
  writeFiles(root, { 'out/CNAME': 'mine', 'out/a/index.html': 'edited' });
  rmSync(join(root, 'out/d'), { recursive: true });
  symlinkSync(outside, join(root, 'out/d'));
  await succeed(root, 'clean');
  expect(readdirSync(join(root, 'out'))).toEqual(['CNAME', 'a', 'd']);
  expect(existsSync(join(outside, 'b.txt'))).toBe(true);
});

it('check prints each fault with its line, and fails on errors alone', async () => {
  const root = folderOf({ 'a.md': post('A', 'someday') });
  expect((await succeed(root, 'check')).stdout).toMatch(/^a.md:3: warning: /);
  writeFiles(root, { 'a.md': '\n[x](b.md)' });
  expect(await runCli(['check'], { cwd: root })).toMatchObject({
    code: 1,
    stdout: 'a.md:2: broken link: b.md\n',
  });
});

it('long work shows its progress, unless it is to be quiet', async () => {
  const cwd = folderOf({ 'a.st': '#while :; do :; done' });
  const env = { LAZYPRESS_MAX_RENDER_MS: '100000', LAZYPRESS_MAX_SHELL_COMMANDS: '1000000000' };
  // The quiet run has a head start, so it has worked for longer when the other shows its progress.
  const quiet = spawnCli(['check', '-q'], { cwd, env });
  await eventually(() => expect(workersOf({ run: quiet })).not.toEqual([]));
  const loud = spawnCli(['check'], { cwd, env });
  await eventually(() => expect(loud.stderr).toMatch(/^Checking: \d+ files?$/m));
  for (const { child, ended } of [loud, quiet]) {
    child.kill('SIGTERM');
    await ended;
  }
  expect(quiet.stderr).toBe('');
  expect((await succeed(folderOf({ 'a.md': 'A' }), 'check', '-q')).stderr).toBe('');
});

it('preview follows added, changed and removed files, and stops cleanly', async () => {
  const root = folderOf({ 'a.md': 'one' });
  const { run, url } = await spawnPreview(root);
  const becomes = (path, text) =>
    eventually(async () => expect(await (await fetch(url + path)).text()).toMatch(text));
  await becomes('a/', /one.*EventSource/s);
  writeFiles(root, { 'a.md': 'two' });
  await becomes('a/', /two/);
  writeFiles(root, { 'b.md': 'three' });
  rmSync(join(root, 'a.md'));
  await becomes('b/', /three/);
  await becomes('a/', /not found/);
  run.child.kill('SIGINT');
  expect(await run.ended).toBe(0);
  expect(readdirSync(root)).toEqual(['b.md']);
});
