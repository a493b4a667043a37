/** Where a status and its token are sent. The forges' hosts are not ours to call, so a stub takes every request. */
import { expect, it, onTestFinished, vi } from 'vitest';
import { reportStatus } from '#lazypress/hosting/forges/commit-status';
import { repositoryPage } from '#lazypress/hosting/forges/repository';

async function post(url, forge, { token = 't', failure, status = 200 } = {}) {
  const fetch = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response('{}', { status }));
  onTestFinished(() => fetch.mockRestore());
  await reportStatus({ url, token }, forge, { site: 's', commit: 'c', url: 'http://s.test/', failure });
  const [address, { headers, body }] = fetch.mock.lastCall;
  return { address, authorization: headers.Authorization, ...JSON.parse(body) };
}

const gitea = (root) => ({ name: 'gitea', root });
const gitlab = (root) => ({ name: 'gitlab', root });

it.each([
  ['https://github.com/o/r.git', undefined, 'https://api.github.com/repos/o/r'],
  ['https://www.GitHub.com/o/r/', undefined, 'https://api.github.com/repos/o/r'],
  ['git@github.com:1234/r.git', undefined, 'https://api.github.com/repos/1234/r'],
  ['ssh://git@ssh.github.com:443/o/r.git', undefined, 'https://api.github.com/repos/o/r'],
  ['https://acme.ghe.com/o/r.git', undefined, 'https://api.acme.ghe.com/repos/o/r'],
  ['acme@acme.ghe.com:o/r.git', { name: 'github' }, 'https://api.acme.ghe.com/repos/o/r'],
  ['https://a.test:8443/o/r', { name: 'github' }, 'https://a.test:8443/api/v3/repos/o/r'],
  ['ssh://git@altssh.gitlab.com:443/g/s/r.git', undefined, 'https://gitlab.com/api/v4/projects/g%2Fs%2Fr'],
  ['https://a.test/lab/g/r', gitlab('https://a.test/lab'), 'https://a.test/lab/api/v4/projects/g%2Fr'],
  ['https://a.test/g/s/r', gitlab('https://a.test'), 'https://a.test/api/v4/projects/g%2Fs%2Fr'],
  ['git@a.test:g/r.git', gitlab('https://a.test/lab'), 'https://a.test/lab/api/v4/projects/g%2Fr'],
  ['git@codeberg.org:o/r.git', undefined, 'https://codeberg.org/api/v1/repos/o/r'],
  ['http://a.test:3000/git/o/r', gitea(), 'http://a.test:3000/git/api/v1/repos/o/r'],
  ['ssh://git@a.test:22/o/r', gitea('https://a.test:3000/git'), 'https://a.test:3000/git/api/v1/repos/o/r'],
  // A webhook cannot send the token to another server.
  ['git@a.test:o/r', gitea('https://b.test'), 'https://a.test/api/v1/repos/o/r'],
  ['https://a.test/o/r', gitea('http://a.test:81'), 'https://a.test/api/v1/repos/o/r'],
])('the status for %s, with the forge %j, goes to %s', async (url, forge, api) => {
  expect((await post(url, forge)).address).toBe(`${api}/statuses/c`);
});

it.each([
  ['github', 't:x-oauth-basic', 'Bearer t'],
  ['github', 't:', 'Bearer t'],
  ['gitlab', 'oauth2:t', 'Bearer t'],
  ['forgejo', 't', 'token t'],
])('%s is sent the token %s as %s', async (name, token, authorization) => {
  expect(await post('https://a.test/o/r', { name }, { token })).toMatchObject({ authorization });
});

it('a GitLab that may be under a path is not guessed at while it is down', async () => {
  await expect(post('https://a.test/lab/g/r', gitlab(), { status: 502 })).rejects.toThrow(
    'could not be found',
  );
  expect(fetch.mock.calls.map(([, { headers }]) => headers.Authorization)).toEqual([undefined, undefined]);
});

it("a status's description has nothing that a forge's database would refuse", async () => {
  const { description } = await post('https://a.test/o/r', gitea(), { failure: `é\0😀\n${'a'.repeat(200)}` });
  expect(description).toBe(`é ${'a'.repeat(138)}`);
});

it("a repository's page is not on the host that only serves ssh", () => {
  expect(repositoryPage('ssh://git@altssh.bitbucket.org:443/o/r.git')).toBe('https://bitbucket.org/o/r');
});
