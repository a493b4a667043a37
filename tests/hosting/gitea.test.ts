/** Webhooks, previews and statuses, with a real Gitea. */
import { expect, it } from 'vitest';
import { follower, SECRET } from '../support/git.js';
import { PASSWORD, USER, useGitea } from '../support/gitea.js';
import { eventually } from '../support/process.js';
import { useService } from '../support/service.js';

const gitea = useGitea();
const client = useService({ LAZYPRESS_URL: '', LAZYPRESS_SITES_DOMAIN: 'press.test' });

/** A private repository, and a site of the same name that Gitea's webhook keeps in step with it. */
async function connect(name, git = {}, contentType = 'json') {
  const api = (method, path, json) => gitea.api(method, `/repos/${USER}/${name}${path}`, json);
  await gitea.api('POST', '/user/repos', { name, private: true, auto_init: true, default_branch: 'main' });
  const settings = { url: `${gitea.url}/${USER}/${name}.git`, token: gitea.token, reportStatus: true };
  const site = await follower(client, { ...settings, previews: ['**'], ...git }, name);
  await api('POST', '/hooks', {
    type: 'gitea',
    active: true,
    events: ['push', 'create', 'delete'],
    config: {
      url: `${client.origin}/api/v1/sites/${name}/webhook`,
      content_type: contentType,
      secret: SECRET,
    },
  });
  return {
    api,
    site,
    /** Adds a file on main, or on a new branch, and gives the commit's id. */
    async commit(path, text, branch) {
      const change = { content: btoa(text), branch: 'main', new_branch: branch };
      return (await api('POST', `/contents/${path}`, change)).commit.sha;
    },
    /** Waits until a commit's newest statuses are these, by name. */
    expectStatuses: (commit, expected) =>
      eventually(async () => {
        const { statuses } = await api('GET', `/commits/${commit}/status`);
        const byName = Object.fromEntries((statuses ?? []).map((each) => [each.context, each]));
        expect(byName).toMatchObject(expected);
      }),
    expectPreviews: (branches) =>
      eventually(async () =>
        expect((await site.api('GET', '/previews')).body.items.map(({ branch }) => branch)).toEqual(branches),
      ),
  };
}

it('a branch has a preview, which follows it when it is renamed and goes when it is deleted', async () => {
  const { api, commit, expectPreviews } = await connect('branches');
  await commit('a.txt', 'Draft', 'draft');
  await expectPreviews(['draft']);
  await api('PATCH', '/branches/draft', { name: 'final' });
  await expectPreviews(['final']);
  expect(await client.site('final--branches').text('/a.txt')).toBe('Draft');
  await api('DELETE', '/branches/final');
  await expectPreviews([]);
  await client.site('final--branches').get('/a.txt').expect(404);
});

it('a dead link is red on its branch and on main, and neither status replaces the other', async () => {
  const { api, site, commit, expectStatuses } = await connect('checked');
  await site.configure({ requireCheck: 'links' });
  await expectStatuses(await commit('a.md', 'Fine'), { 'lazypress/checked': { status: 'success' } });

  const description = 'b.md:1: broken link: gone.md';
  await expectStatuses(await commit('b.md', '[b](gone.md)', 'draft'), {
    'lazypress/checked/preview': {
      status: 'failure',
      description,
      target_url: expect.stringContaining('//draft--checked.press.test'),
    },
  });
  expect(await client.site('draft--checked').text('/b/')).toContain('gone.md');

  const held = await commit('b.md', '[b](gone.md)');
  await expectStatuses(held, { 'lazypress/checked': { status: 'failure', description } });
  await site.configure({ requireCheck: null });
  await api('POST', '/branches', { new_branch_name: 'copy' });
  await expectStatuses(held, {
    'lazypress/checked': { status: 'failure' },
    'lazypress/checked/preview': { status: 'success' },
  });
});

it('a password fetches and reports, after a webhook that is a form', async () => {
  const git = { token: `${USER}:${PASSWORD}`, previews: [] };
  const { site, commit, expectStatuses } = await connect('login', git, 'form');
  await expectStatuses(await commit('a.txt', 'A'), { 'lazypress/login': { status: 'success' } });
  expect(await site.text('/a.txt')).toBe('A');
});

it('a tag goes live when it is made, and a renamed repository marks its site', async () => {
  const { api, site, commit, expectStatuses } = await connect('tagged', { branch: 'v1', previews: [] });
  const tagged = await commit('a.txt', 'A');
  await api('POST', '/tags', { tag_name: 'v1', target: tagged, message: 'The first' });
  await expectStatuses(tagged, { 'lazypress/tagged': { status: 'success' } });
  expect(await site.text('/a.txt')).toBe('A');

  await api('PATCH', '', { name: 'renamed' });
  await site.sync();
  expect((await site.api('GET')).body.gitFailure).toContain('set the final URL');
});
