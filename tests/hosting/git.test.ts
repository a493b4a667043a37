import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderOf, readFolder } from '../support/archives.js';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { spawnService } from '../support/process.js';
import { need } from '../support/programs.js';
import { useService } from '../support/service.js';

const client = useService({ LAZYPRESS_MAX_UPLOAD_BYTES: '1MiB' });

/** A `git` to put on the PATH. It notes its arguments, and the objects that it is asked for. */
function spyingGit() {
  need('tee');
  const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
  const folder = folderOf({
    log: '',
    git: `#!/bin/sh\nlog=\${0%/*}/log\necho "$*" >>$log\n[ "$2" != --batch ] && exec ${real} "$@"\ntee -a $log | ${real} "$@"`,
  });
  chmodSync(join(folder, 'git'), 0o755);
  return { PATH: `${folder}:${process.env.PATH}`, log: () => readFileSync(join(folder, 'log'), 'utf8') };
}

describe('a fetch', () => {
  it("follows the remote's default branch, or the branch and directory that are set", async () => {
    const remote = await remoteOf({ 'top.txt': '1', 'my docs/é.txt': '2' }, { branch: 'trunk' });
    remote.push({ 'my docs/new.txt': '3' }, 'release/next');
    const site = await follower(client, { url: remote.url });
    await site.sync();
    expect(await site.sources()).toEqual({ 'top.txt': '1', 'my docs/é.txt': '2' });
    await site
      .api('PATCH')
      .send({ git: { branch: 'release/next', directory: './my docs/' } })
      .expect(200);
    await site.sync();
    expect(await site.sources()).toEqual({ 'é.txt': '2', 'new.txt': '3' });
  });

  it('follows deletions, links and a forced push', async () => {
    const remote = await remoteOf({ 'a.txt': 'A', 'b.txt': 'A', 'c.txt': '' });
    const site = await follower(client, { url: remote.url });
    await site.sync();
    remote.git('checkout', '-q', '--orphan', 'anew');
    rmSync(join(remote.work, 'b.txt'));
    symlinkSync('a.txt', join(remote.work, 'link.txt'));
    remote.push();
    await site.sync();
    expect(await site.sources()).toEqual({ 'a.txt': 'A', 'c.txt': '', 'link.txt': 'A' });
  });

  it('tells of submodules and LFS pointers every time', async () => {
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 5\n`;
    const remote = await remoteOf({ 'a.md': 'A', 'big.png': pointer, 'theme/': '' });
    remote.git('update-index', '--add', '--cacheinfo', `160000,${'b'.repeat(40)},theme`);
    const site = await follower(client, { url: remote.url });
    for (const text of ['B', 'C']) {
      remote.push({ 'a.md': text });
      await site.sync();
      expect((await site.revisions())[0].diagnostics).toMatchObject([
        { path: 'big.png', message: expect.stringContaining('LFS') },
        { path: 'theme', message: expect.stringContaining('submodule') },
      ]);
    }
  });

  it('of one changed file transfers and reads that file alone', async () => {
    const { PATH, log } = spyingGit();
    const service = await spawnService({ PATH });
    const files = Array.from({ length: 500 }, (_, i) => [`${i % 20}/${i}.bin`, randomBytes(2000)]);
    const remote = await remoteOf(Object.fromEntries(files));
    const site = await follower(service, { url: remote.url });
    const objectsRead = () => log().match(/^\w{40}$/gm).length;
    await site.sync();
    expect(objectsRead()).toBe(500);

    remote.bytesSent = 0;
    remote.push({ '0/0.bin': 'new' });
    await site.sync();
    expect(await site.text('/0/0.bin')).toBe('new');
    expect(objectsRead()).toBe(501);
    expect(remote.bytesSent).toBeLessThan(10_000);
  });

  it("logs in with a token that shows nowhere, and ignores the host's git configuration", async () => {
    const token = 'very-private-token';
    const encoded = Buffer.from(`x-token-auth:${token}`).toString('base64');
    const { PATH, log } = spyingGit();
    const HOME = folderOf({
      '.gitconfig': '[protocol "http"]\nallow = never\n[http]\nextraHeader = X-Host: yes\n',
    });
    const service = await spawnService({ PATH, HOME });
    const remote = await remoteOf({ 'a.md': 'A' });
    remote.intercept = (request, response) => {
      if (request.headers.authorization !== `Basic ${encoded}` || request.headers['x-host'])
        response.writeHead(401).end();
    };
    const site = await follower(service, { url: remote.url, token: 'wrong' });
    expect(await site.sync()).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('authentication'),
      retryAt: null,
    });
    const settings = await site.api('PATCH').send({ git: { token } }).expect(200);
    expect((await site.sync()).status).toBe('published');

    remote.intercept = (_, response) =>
      response.writeHead(403, { 'Content-Type': 'text/plain' }).end(`${token} ${encoded}`);
    const echoed = await site.sync();
    expect(echoed.reason).toContain('[token] [token]');
    const mirror = Object.values(readFolder(join(service.env.LAZYPRESS_DATA_DIR, 'git')));
    const everything = [
      log(),
      service.run.stdout,
      service.run.stderr,
      settings.text,
      echoed.reason,
      ...mirror,
    ].join();
    expect(everything).not.toMatch(new RegExp(`${token}|${encoded}`));
  });

  it('takes no token along to a redirect', async () => {
    const [remote, other] = [await remoteOf({ a: '' }), await remoteOf({ b: '' })];
    remote.intercept = (request, response) =>
      response.writeHead(301, { Location: new URL(request.url, other.url).href }).end();
    const site = await follower(client, { url: remote.url, token: 'secret' });
    expect((await site.sync()).reason).toContain('set the final URL');
    expect(other.bytesSent).toBe(0);
  });

  it.each([
    ['a missing branch', { branch: 'nope' }, {}, /couldn't find remote ref/],
    ['a missing directory', { directory: 'nope' }, {}, /no folder "nope"/],
    ['broken settings', {}, { 'lazypress.yaml': 'a: [' }, /^lazypress.yaml:1: /],
    ['too much to fetch', {}, { 'big.bin': randomBytes(1_200_000) }, /LAZYPRESS_MAX_UPLOAD_BYTES/],
  ])('fails for %s, and the live site stays', async (_, git, files, reason) => {
    const remote = await remoteOf({ 'a.txt': 'A' });
    const site = await follower(client, { url: remote.url });
    await site.sync();
    remote.push({ 'a.txt': 'B', ...files });
    await site.api('PATCH').send({ git }).expect(200);
    expect(await site.sync()).toMatchObject({
      status: 'failed',
      reason: expect.stringMatching(reason),
      retryAt: null,
    });
    expect(await site.text('/a.txt')).toBe('A');
  });

  it('ends at its deadline', async () => {
    const remote = await remoteOf({ a: '' });
    void remote.hold();
    const site = await follower(await spawnService({ LAZYPRESS_MAX_FETCH_MS: '200' }), { url: remote.url });
    expect((await site.sync()).reason).toContain('LAZYPRESS_MAX_FETCH_MS');
  });
});

describe('the queue', () => {
  it('tries an unreachable remote again by itself', async () => {
    const remote = await remoteOf({ 'a.txt': 'A' });
    remote.intercept = (_, response) => response.writeHead(502).end();
    const site = await follower(client, { url: remote.url });
    const failed = await site.sync();
    expect(failed).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('502'),
      retryAt: expect.any(String),
    });
    remote.intercept = () => {};
    expect((await site.settled(failed.id, /published/)).attempts).toBeGreaterThan(1);
  });

  it('folds a burst of pushes into one fetch', async () => {
    const remote = await remoteOf({ 'a.txt': '0' });
    const site = await follower(client, { url: remote.url, branch: 'main' });
    const held = remote.hold();
    await site.hook(eventOf('github')).expect(202);
    const release = await held;
    let fetches = 0;
    remote.intercept = ({ method }) => {
      fetches += Number(method === 'GET');
    };
    let last;
    for (let push = 1; push <= 5; push++) {
      remote.push({ 'a.txt': String(push) });
      last = (await site.hook(eventOf('github')).expect(202)).body;
    }
    expect([last.status, fetches]).toEqual(['queued', 0]);
    release();
    await site.settled(last.id);
    expect(fetches).toBe(1);
    expect((await site.deliveries()).map(({ status }) => status)).toEqual(Array(6).fill('published'));
    expect(await site.text('/a.txt')).toBe('5');
  });

  it('survives a kill in the middle of a fetch', async () => {
    const remote = await remoteOf({ 'a.txt': 'A' });
    const first = await spawnService();
    const site = await follower(first, { url: remote.url });
    const held = remote.hold();
    const { id } = (await site.hook(eventOf('gitea')).expect(202)).body;
    await held;
    first.run.child.kill('SIGKILL');
    await first.run.ended;

    remote.intercept = () => {};
    first.origin = (await spawnService(first.env)).origin;
    expect((await site.settled(id)).status).toBe('published');
    expect(await site.text('/a.txt')).toBe('A');
  });

  it('lets a site be deleted during a fetch, and leaves nothing of it', async () => {
    const remote = await remoteOf({ 'a.txt': 'A' });
    const site = await follower(client, { url: remote.url });
    const held = remote.hold();
    await site.api('POST', '/sync').expect(202);
    await held;
    await site.api('DELETE').expect(204);
    await site.api('GET').expect(404);
    expect(existsSync(join(client.env.LAZYPRESS_DATA_DIR, 'git', site.name))).toBe(false);
  });
});
