import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { sha256 } from '#lazypress/common/hash';
import { verifyStore } from '#lazypress/storage/maintenance';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { eventually } from '../support/process.js';
import { need } from '../support/programs.js';
import { BACKENDS, usePair, usePostgres } from '../support/replicas.js';

const postgres = usePostgres();
beforeEach(() => need('grep'));

/** Another process reads the files, because closing one here would drop SQLite's locks on it. */
function filesWith(client, text) {
  const { stdout } = spawnSync('grep', ['-rl', text], {
    cwd: client.env.LAZYPRESS_DATA_DIR,
    encoding: 'utf8',
  });
  return stdout.split('\n').filter(Boolean).sort();
}

describe.each(BACKENDS)('purging a revision in %s', (kind) => {
  const [a, b] = usePair(kind, postgres, { LAZYPRESS_COLLECT_MS: '20' });
  const purge = (site, id) => a.site(site.name).api('DELETE', `/revisions/${id}`);
  const readAt = (client, label, site) => client.site(`${label}--${site.name}`).get('/');

  it('leaves a secret that was force-pushed away at no address and in no file', async () => {
    const leaked = 'The key is hunter2hunter2';
    const remote = await remoteOf({ 'index.md': leaked, 'kept.md': 'Kept' });
    const site = await follower(a, { url: remote.url });
    const { revision: id } = await site.sync();
    for (const client of [a, b]) {
      await client.site(site.name).api('GET').expect(200);
      expect(await client.site(site.name).text('/')).toContain(leaked);
      expect((await readAt(client, id, site)).text).toContain(leaked);
    }
    remote.git('checkout', '-q', '--orphan', 'rewritten');
    remote.push({ 'index.md': 'Mended' });
    const { revision: live } = await site.sync();

    await purge(site, id).expect(204);

    for (const client of [b, a]) {
      const own = client.site(site.name);
      await readAt(client, id, site).expect(404);
      await client.request('GET', `/sites/${id}--${site.name}/`).expect(404);
      for (const path of ['files', 'files/index.md', 'source', 'archive', 'check'])
        await own.api('GET', `/${path}?revision=${id}`).expect(404);
      await own.api('GET', `/revisions/${live}/changes?from=${id}`).expect(404);
      await own.api('POST', `/revisions/${id}/activate`).expect(404);
      const hashes = [sha256(leaked)];
      expect((await own.api('POST', '/blobs/missing').send({ hashes })).body.missing).toEqual(hashes);
      await eventually(() => expect(filesWith(client, 'hunter2')).toEqual([]));
      expect(existsSync(join(client.env.LAZYPRESS_DATA_DIR, 'git', site.name))).toBe(false);
      expect(await own.text('/')).toContain('Mended');
      expect(await own.text('/kept/')).toContain('Kept');
    }
    const url = a.env.LAZYPRESS_DATABASE_URL;
    const stored = `SELECT FROM blobs WHERE hash = '${sha256(leaked)}'`;
    if (url) await eventually(async () => expect(await postgres.query(stored, url)).toEqual([]));
    expect((await verifyStore(url ?? a.env.LAZYPRESS_DATA_DIR)).errors).toEqual([]);
    expect((await site.revisions()).map((each) => each.id)).toEqual([live]);
  });

  it("takes a branch's preview with it, and its commit is not published again", async () => {
    const remote = await remoteOf({ 'index.md': 'Main' });
    const site = await follower(a, { url: remote.url, previews: ['*'] });
    remote.push({ 'index.md': 'Leaked' }, 'draft');
    await site.sync();
    await b.site(site.name).api('GET').expect(200);
    const { items } = (await site.api('GET', '/previews')).body;
    expect((await readAt(b, 'draft', site)).text).toContain('Leaked');

    await purge(site, items[0].revision).expect(204);

    await readAt(b, 'draft', site).expect(404);
    const push = () => site.deliver(eventOf('github', { ref: 'refs/heads/draft' }));
    expect(await push()).toMatchObject({ status: 'failed', reason: expect.stringContaining('was purged') });
    await readAt(a, 'draft', site).expect(404);
    remote.push({ 'index.md': 'Mended' }, 'draft');
    expect(await push()).toMatchObject({ status: 'published' });
  });

  it('is refused for the live revision, through another site, and to a deploy token', async () => {
    const site = await a.publish({ 'a.txt': 'Old' });
    const other = await a.publish({ 'a.txt': 'Other' });
    const { id } = site.revision;
    expect((await purge(site, id).expect(409)).body.detail).toContain('is live');
    await site.write('a.txt', 'New');
    await purge(other, id).expect(404);
    await purge({ name: 'absent' }, id).expect(404);
    await purge(site, 'nonsense').expect(404);
    const { token } = (await site.api('POST', '/tokens')).body;
    await site.api('DELETE', `/revisions/${id}`, token).expect(403);
    expect(await a.site(`${id}--${site.name}`).text('/a.txt')).toBe('Old');
  });

  if (kind === 'PostgreSQL')
    it('is caught up with by a replica that was stopped', async () => {
      const site = await b.publish({ 'index.md': 'The word is swordfish' }, { name: 'missed' });
      await site.text('/');
      await b.service.close();
      await a.site('missed').write('index.md', 'Mended');
      await purge(site, site.revision.id).expect(204);
      expect(filesWith(b, 'swordfish')).toEqual(['blobs.db', 'cache.db']);
      await b.start();
      await eventually(() => expect(filesWith(b, 'swordfish')).toEqual([]));
    });
});
