import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { useService } from '../support/service.js';

const client = useService();

it.each(['gitea', 'forgejo'])("%s's form is signed by the JSON within it", async (forge) => {
  const site = await follower(client, { url: (await remoteOf({ 'a.md': 'A' })).url });
  const asForm = ({ headers, body }) => ({
    headers: { ...headers, 'Content-Type': 'application/x-www-form-urlencoded' },
    body: String(new URLSearchParams({ payload: body })),
  });
  await site.hook(asForm(eventOf(forge, { secret: 'wrong' }))).expect(401);
  expect(await site.deliver(asForm(eventOf(forge)))).toMatchObject({ status: 'published', source: forge });
});

it("GitLab's signing token is accepted within five minutes, among other signatures and tokens", async () => {
  const key = randomBytes(32);
  const site = await follower(client, { url: (await remoteOf({ 'a.md': 'A' })).url });
  await site
    .api('PATCH')
    .send({ webhookSecret: `whsec_${key.toString('base64')}` })
    .expect(200);
  const signed = ({ age = 0, signer = key } = {}) => {
    const { headers, body } = eventOf('gitlab');
    const [id, timestamp] = [randomUUID(), String(Math.floor(Date.now() / 1000) - age)];
    const signature = createHmac('sha256', signer).update(`${id}.${timestamp}.${body}`).digest('base64');
    return {
      body,
      headers: {
        ...headers,
        'webhook-id': id,
        'webhook-timestamp': timestamp,
        'webhook-signature': `v1,b2xk v1,${signature}`,
      },
    };
  };
  await site.hook(signed({ signer: 'wrong' })).expect(401);
  await site.hook({ ...signed(), body: '{}' }).expect(401);
  for (const age of [600, -600]) await site.hook(signed({ age })).expect(401, /five minutes/);
  expect(await site.deliver(signed({ age: 60 }))).toMatchObject({ status: 'published', source: 'gitlab' });
});

it("a branch's own events make and remove its preview, and a tag's do not", async () => {
  const remote = await remoteOf({ 'a.md': 'A' });
  const site = await follower(client, { url: remote.url, previews: ['*'] });
  const previewsAfter = async (forge, event, ref_type) => {
    await site.deliver(eventOf(forge, { event, extra: { ref: 'draft', ref_type } }));
    return (await site.api('GET', '/previews')).body.items.length;
  };
  remote.push({}, 'draft');
  expect(await previewsAfter('github', 'create', 'branch')).toBe(1);
  remote.removeBranch('draft');
  expect(await previewsAfter('forgejo', 'delete', 'tag')).toBe(1);
  expect(await previewsAfter('forgejo', 'delete', 'branch')).toBe(0);
});

it('a redelivery after the branch was corrected is a fetch', async () => {
  const site = await follower(client, { url: (await remoteOf({ 'a.md': 'A' })).url, branch: 'master' });
  const event = eventOf('github');
  expect((await site.deliver(event)).status).toBe('ignored');
  await site
    .api('PATCH')
    .send({ git: { branch: 'main' } })
    .expect(200);
  expect((await site.deliver(event)).status).toBe('published');
  expect(await site.deliveries()).toHaveLength(1);
});

it.each([
  ['ATATT3x', 'x-bitbucket-api-token-auth:ATATT3x'],
  ['x-bitbucket-api-token-auth:t', 'x-bitbucket-api-token-auth:t'],
  ['ATCTT3x', 'x-token-auth:ATCTT3x'],
])('the token %s is sent as %s', async (token, credentials) => {
  const remote = await remoteOf({ 'a.md': 'A' });
  const sent = new Set();
  remote.intercept = ({ headers }) => sent.add(headers.authorization);
  await (await follower(client, { url: remote.url, token })).sync();
  expect([...sent]).toEqual([`Basic ${btoa(credentials)}`]);
});

it('a site follows a SHA-256 repository, and then a SHA-1 one', async () => {
  const remote = await remoteOf({ 'a.txt': '1' }, { hash: 'sha256' });
  const site = await follower(client, { url: remote.url });
  await site.sync();
  const commit = remote.push({ 'a.txt': '2' });
  await site.sync();
  expect([await site.text('/a.txt'), (await site.revisions())[0].commit]).toEqual(['2', commit]);
  await site
    .api('PATCH')
    .send({ git: { url: (await remoteOf({ 'a.txt': '3' })).url } })
    .expect(200);
  await site.sync();
  expect(await site.text('/a.txt')).toBe('3');
});
