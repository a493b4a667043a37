import { expect, it } from 'vitest';
import { eventOf, follower, remoteOf } from '../support/git.js';
import { useService } from '../support/service.js';

const client = useService();

/** A site whose remote also stands for the forge's API. */
async function followForge({ answer = (response) => response.writeHead(201).end(), root = '' } = {}) {
  const [remote, calls] = [await remoteOf({ 'a.md': 'A' }), []];
  remote.intercept = async (request, response, body) => {
    if (request.url.endsWith('/version')) {
      calls.push({ url: request.url, authorization: request.headers.authorization });
      if (request.url === `${root}/api/v4/version`)
        response.writeHead(401).end('{"message":"401 Unauthorized"}');
    }
    request.url = request.url.replace(`${root}/team/`, '/');
    if (!request.url.includes('/statuses/')) return;
    calls.push({ url: request.url, authorization: request.headers.authorization, ...JSON.parse(body) });
    answer(response);
  };
  const git = {
    url: remote.url.replace('/site', `${root}/team/site`),
    token: 'me:t0ken',
    reportStatus: true,
    previews: ['*'],
  };
  return { remote, calls, site: await follower(client, git) };
}

it.each([
  ['github', '/api/v3/repos/site', 'Bearer t0ken', 'failure'],
  ['gitea', '/api/v1/repos/site', `Basic ${btoa('me:t0ken')}`, 'failure'],
  ['forgejo', '/api/v1/repos/site', `Basic ${btoa('me:t0ken')}`, 'failure'],
  ['gitlab', '/api/v4/projects/team%2Fsite', 'Bearer t0ken', 'failed'],
])(
  '%s is told the outcome, with a link to the site or the preview',
  async (forge, api, authorization, failure) => {
    const { remote, calls, site } = await followForge();
    await site.api('PATCH').send({ requireCheck: 'links' }).expect(200);
    const commits = [];
    let held;
    for (const [text, branch] of [
      ['Good', 'main'],
      ['Draft', 'draft'],
      ['[a](gone.md)', 'main'],
    ]) {
      commits.push(remote.push({ 'a.md': text }, branch));
      held = (await site.deliver(eventOf(forge, { ref: `refs/heads/${branch}` }))).revision;
    }
    const call = (at, state, label, suffix = '') => ({
      [forge === 'gitlab' ? 'name' : 'context']: `lazypress/${site.name}${suffix}`,
      url: `${api}/statuses/${commits[at]}`,
      authorization,
      state,
      target_url: `http://${label}${site.name}.press.test/`,
    });
    expect(calls).toMatchObject([
      call(0, 'success', ''),
      call(1, 'success', 'draft--', '/preview'),
      call(2, failure, `${held}--`),
    ]);
  },
);

it('GitLab under a path is found without the token, until a webhook tells where it is', async () => {
  const { remote, calls, site } = await followForge({ root: '/lab' });
  const status = (commit) => ({
    url: `/lab/api/v4/projects/team%2Fsite/statuses/${commit}`,
    authorization: 'Bearer t0ken',
  });
  const first = remote.push();
  await site.deliver(eventOf('gitlab'));
  const second = remote.push();
  const project = { web_url: new URL('/lab/team/site', remote.url), path_with_namespace: 'team/site' };
  await site.deliver(eventOf('gitlab', { extra: { project } }));
  expect(calls).toMatchObject([
    { url: '/api/v4/version', authorization: undefined },
    { url: '/lab/api/v4/version', authorization: undefined },
    status(first),
    status(second),
  ]);
});

it('a report that fails does not fail the publish, and a redirect is not followed with the token', async () => {
  const answer = (response) => response.writeHead(307, { Location: '/elsewhere/statuses/' }).end();
  const { calls, site } = await followForge({ answer });
  expect(await site.deliver(eventOf('github'))).toMatchObject({
    status: 'published',
    reason: 'the commit status was not reported: the forge answered 307',
  });
  expect(calls).toHaveLength(1);
});
