import { describe, expect, it } from 'vitest';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { parseFeed, post } from '../support/pages.js';
import { useService } from '../support/service.js';

const client = useService({ LAZYPRESS_MAX_WEBHOOK_BYTES: '5000' });

async function start() {
  const remote = await remoteOf({ 'a.md': post('A', '2020-01-01'), 'about.md': '# About' });
  const site = await follower(client, { url: remote.url });
  expect(await site.sync()).toMatchObject({ status: 'published', source: 'sync' });
  return { remote, site };
}

describe.each(['github', 'github-form', 'gitlab', 'gitea', 'forgejo', 'bitbucket'])('from %s', (forge) => {
  it('a push publishes the new page and feed, and leaves other pages cached', async () => {
    const { remote, site } = await start();
    await site.misses(['/about/', '/rss.xml']);
    const commit = remote.push({ 'b.md': post('B', '2021-01-01') });

    const delivery = await site.deliver(eventOf(forge));
    expect(delivery).toMatchObject({
      status: 'published',
      source: forge.replace('-form', ''),
      branches: ['main'],
    });
    expect((await site.revisions())[0]).toMatchObject({ id: delivery.revision, commit, live: true });
    expect(await site.misses(['/about/', '/b/', '/rss.xml'])).toEqual(['/b/', '/rss.xml']);
    expect((await parseFeed(await site.text('/rss.xml'))).items.map(({ title }) => title)).toEqual([
      'B',
      'A',
    ]);
  });

  it('a wrong signature is a 401, and leaves no record', async () => {
    const site = await follower(client, null);
    await site.hook(eventOf(forge, { secret: 'wrong' })).expect(401);
    if (forge !== 'gitlab') await site.hook({ ...eventOf(forge), body: '{not even JSON' }).expect(401);
    expect(await site.deliveries()).toEqual([]);
  });

  it('pings, tags, other branches and deletions are recorded as ignored', async () => {
    const { remote, site } = await start();
    remote.push({ 'b.md': 'B' });
    for (const [options, reason] of [
      [{ event: 'ping' }, /"ping"/],
      [{ ref: 'refs/tags/main' }, /tag/i],
      [{ ref: 'refs/heads/draft' }, /follows main/],
      [{ deleted: true }, /deleted/],
    ]) {
      expect(await site.deliver(eventOf(forge, options))).toMatchObject({
        status: 'ignored',
        reason: expect.stringMatching(reason),
      });
    }
    await site.get('/b/').expect(404);
  });

  it('a repeated delivery is the same delivery', async () => {
    const { remote, site } = await start();
    remote.push({ 'b.md': 'B' });
    const event = eventOf(forge);
    expect(await site.deliver(event)).toEqual(await site.deliver(event));
    expect(await site.revisions()).toHaveLength(2);
  });
});

describe('a webhook', () => {
  it('is refused without a signature, or by a site without a secret', async () => {
    const site = await follower(client, null);
    await site.hook({ headers: { 'X-GitHub-Event': 'push' }, body: '{}' }).expect(401);
    await site.api('PATCH').send({ webhookSecret: null }).expect(200);
    await site.hook(eventOf('github', { secret: '' })).expect(401);
  });

  it('is taken at the limit, and refused just past it', async () => {
    const site = await follower(client, null);
    const sized = (size) => ({ ...eventOf('gitlab', { event: 'Note Hook' }), body: ' '.repeat(size) });
    await site.hook(sized(5000)).expect(202);
    expect((await site.hook(sized(5001)).expect(413)).body.detail).toContain('LAZYPRESS_MAX_WEBHOOK_BYTES');
  });

  it('names the fault of a signed body that is no push event', async () => {
    const site = await follower(client, null);
    await site.hook({ ...eventOf('gitlab'), body: '{' }).expect(400);
    expect((await site.hook({ ...eventOf('gitlab'), body: '{}' }).expect(422)).body.detail).toMatch(/^ref: /);
  });

  it('cannot choose the repository or the commit', async () => {
    const { remote, site } = await start();
    const other = await remoteOf({ 'planted.md': 'x' });
    const old = remote.git('rev-parse', 'HEAD');
    const commit = remote.push({ 'b.md': 'B' });
    await site.deliver(
      eventOf('github', { extra: { after: old, repository: { clone_url: other.url, url: other.url } } }),
    );
    expect((await site.revisions())[0].commit).toBe(commit);
    expect(other.bytesSent).toBe(0);
  });

  it('does not undo a rollback, though a sync does', async () => {
    const { remote, site } = await start();
    remote.push({ 'b.md': 'B' });
    await site.deliver(eventOf('github'));
    await site.api('POST', `/revisions/${(await site.revisions())[1].id}/activate`).expect(200);
    expect((await site.deliver(eventOf('github'))).status).toBe('ignored');
    await site.get('/b/').expect(404);
    await site.sync();
    await site.get('/b/').expect(200);
  });
});
