/** A site stays in step with its repository, or says that it is not. */
import { describe, expect, it } from 'vitest';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { eventually } from '../support/process.js';
import { usePair, usePostgres } from '../support/replicas.js';
import { serviceForTest, useService } from '../support/service.js';

const client = useService();
const postgres = usePostgres();

const previewsOf = async (site) =>
  (await site.api('GET', '/previews')).body.items.map(({ branch }) => branch);
const failureOf = async (site) => (await site.api('GET').expect(200)).body.gitFailure;

it('a start publishes the pushes that it missed, and nothing else', async () => {
  const service = await serviceForTest();
  const remote = await remoteOf({ 'a.txt': '1' });
  for (const branch of ['still', 'moved', 'deleted']) remote.push({}, branch);
  const follow = (git) => follower(service, { url: remote.url, ...git });
  const [pushed, manual, uploaded, rolledBack] = [
    await follow({ previews: ['*', '!still'] }),
    await follow(),
    await follow(),
    await follow({ branch: 'still' }),
  ];
  await manual.configure({ webhookSecret: null });
  await uploaded.write('a.txt', 'Uploaded');
  const before = (await rolledBack.write('a.txt', 'Before')).body;
  for (const site of [pushed, manual, rolledBack]) await site.sync();
  await rolledBack.activate(before.id);

  await service.service.close();
  for (const branch of ['main', 'moved', 'new']) remote.push({ 'a.txt': branch }, branch);
  remote.removeBranch('deleted');
  await service.start();

  await eventually(async () =>
    expect((await pushed.deliveries())[0]).toMatchObject({ source: 'catch-up', status: 'published' }),
  );
  expect(await previewsOf(pushed)).toEqual(['moved', 'new']);
  const sites = [pushed, service.site(`moved--${pushed.name}`), manual, uploaded, rolledBack];
  expect(await Promise.all(sites.map((site) => site.text('/a.txt')))).toEqual([
    'main',
    'moved',
    '1',
    'Uploaded',
    'Before',
  ]);
  expect(await rolledBack.deliveries()).toHaveLength(1);
});

describe('a rollback', () => {
  async function startWithTwoRevisions() {
    const remote = await remoteOf({ 'a.txt': '1' });
    const site = await follower(client, { url: remote.url });
    const first = await site.sync();
    remote.push({ 'a.txt': '2' });
    await site.sync();
    return { remote, site, rollBack: () => site.activate(first.revision) };
  }

  it('stands through a sync that only catches up, and so does a preview that was made live', async () => {
    const { remote, site, rollBack } = await startWithTwoRevisions();
    const catchUp = async () =>
      site.settled((await site.api('POST', '/sync?republish=false').expect(202)).body.id);
    await rollBack();
    remote.push({ 'a.txt': 'Draft' }, 'draft');
    await site.configure({ git: { previews: ['*'] } });
    await catchUp();
    expect([await site.text('/a.txt'), await previewsOf(site)]).toEqual(['1', ['draft']]);

    await site.activate((await site.api('GET', '/previews')).body.items[0].revision);
    await catchUp();
    expect(await site.text('/a.txt')).toBe('Draft');
  });

  it('stands through a sync that was asked for before it', async () => {
    const { remote, site, rollBack } = await startWithTwoRevisions();
    const held = remote.hold();
    const { id } = (await site.api('POST', '/sync').expect(202)).body;
    const release = await held;
    await rollBack();
    release();
    expect([(await site.settled(id)).status, await site.text('/a.txt')]).toEqual(['ignored', '1']);
  });
});

it('a site follows a tag, a whole ref or a commit, and a branch wins over a tag', async () => {
  const remote = await remoteOf({ 'a.txt': '1' });
  const tag = (name) => {
    remote.git('tag', '--force', '--message', name, name);
    remote.git('push', '-q', '--force', remote.bare, `refs/tags/${name}`);
  };
  for (const name of ['v1', 'main']) tag(name);
  const commit = remote.push({ 'a.txt': '2' });
  remote.push({ 'a.txt': '3' });
  const site = await follower(client, { url: remote.url });
  const expected = { 'refs/tags/main': '1', main: '3', [commit]: '2', 'refs/heads/main': '3', v1: '1' };
  for (const [branch, text] of Object.entries(expected)) {
    await site.configure({ git: { branch } });
    expect([(await site.sync()).status, await site.text('/a.txt')], branch).toEqual(['published', text]);
  }

  await site.configure({ git: { previews: ['docs/*'] } });
  tag('v1');
  for (const forge of ['github', 'gitlab', 'bitbucket'])
    expect((await site.deliver(eventOf(forge, { ref: 'refs/tags/v1' }))).status, forge).toBe('published');
  expect(await site.text('/a.txt')).toBe('3');
});

it('a site that falls behind is marked in the list and in the metrics, until that is mended', async () => {
  const remote = await remoteOf({ 'a.md': 'A' });
  const site = await follower(client, { url: remote.url, previews: ['*'] });
  const metrics = async () =>
    (await client.request('GET', '/metrics').auth(client.env.LAZYPRESS_TOKEN, { type: 'bearer' })).text;
  await site.sync();

  remote.intercept = (_, response) => response.writeHead(404).end();
  await site.deliver(eventOf('github'));
  await site.deliver(eventOf('github', { event: 'ping' }));
  const { items } = (await client.api('GET', '/sites')).body;
  expect(items.find(({ name }) => name === site.name).gitFailure).toContain('not found');
  expect(await metrics()).toContain(`lazypress_git_failing{site="${site.name}"} 1`);
  expect(await metrics()).toContain('lazypress_deliveries_total{status="failed"} 1');

  remote.intercept = () => {};
  await site.configure({ requireCheck: 'links' });
  remote.push({ 'a.md': '[a](gone.md)' }, 'draft');
  const pushDraft = () => site.deliver(eventOf('github', { ref: 'refs/heads/draft' }));
  expect((await pushDraft()).reason).toBe(
    'the preview of draft fails the check: a.md:1: broken link: gone.md',
  );
  expect(await failureOf(site)).toBeNull();

  remote.push();
  const held = await site.deliver(eventOf('github'));
  await pushDraft();
  expect(await failureOf(site)).toContain('broken link');
  await site.activate(held.revision);
  expect(await metrics()).toContain(`lazypress_git_failing{site="${site.name}"} 0`);
});

describe('with PostgreSQL', () => {
  const [a, b] = usePair('PostgreSQL', postgres);
  const query = (text) => postgres.query(text, a.env.LAZYPRESS_DATABASE_URL);
  const ONCE = { status: 'failed', attempts: 1, retryAt: null };

  it('a NUL in the sources or in an event is recorded, and one in a setting is refused', async () => {
    const remote = await remoteOf({ 'mkdocs.yml': 'site_name: A\ndocs_dir: "docs\\01"' });
    const site = await follower(a, { url: remote.url });
    expect(await site.sync()).toMatchObject({ ...ONCE, reason: expect.stringContaining('docs\ufffd1') });
    expect(await failureOf(b.site(site.name))).toContain('mkdocs.yml');
    const event = eventOf('github', { extra: { repository: { default_branch: 'a\0b' } } });
    expect((await site.deliver(event)).reason).toBe('the site follows a\ufffdb');

    for (const settings of [{ webhookSecret: 'a\0' }, { baseUrl: 'http://a.test/\0' }])
      await site.api('PATCH').send(settings).expect(422);
    await site.api('POST', '/tokens').send({ name: 'a\0' }).expect(422);
  });

  it('a delivery fails once, whatever the database has against its reason', async () => {
    await query("ALTER TABLE deliveries ADD CHECK (reason NOT LIKE '%refused-word%')");
    const site = await follower(a, { url: (await remoteOf({ a: '' })).url, branch: 'refused-word' });
    expect(await site.sync()).toMatchObject({ ...ONCE, reason: expect.stringContaining('in the log') });
  });

  it('a delivery that is never settled is given up', async () => {
    const remote = await remoteOf({ a: '' });
    const site = await follower(a, { url: remote.url });
    await query(`INSERT INTO deliveries (id, site, source, branches, status, attempts, due_at, created_at)
      VALUES ('stuck', '${site.name}', 'sync', '[]', 'running', 12, 0, 0)`);
    a.service.services.deliveries.wake();
    expect(await site.settled('stuck')).toMatchObject({ status: 'failed', retryAt: null });
    expect([remote.bytesSent, await failureOf(site)]).toEqual([0, expect.stringContaining('never recorded')]);
  });
});
