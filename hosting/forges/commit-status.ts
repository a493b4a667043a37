/** Shows a delivery's outcome on its commit, at the repository's own forge. */

import { repositoryPage } from '../../storage/git/remote.js';
import type { GitSettings } from '../../storage/records.js';

export interface CommitStatus {
  site: string;
  commit: string;
  branch?: string;
  /** Why it was not published, if it was not. */
  failure?: string;
  url: string;
}

const TIMEOUT_MS = 5000;
/** GitHub's limit. */
const MAX_DESCRIPTION = 140;
const HOSTS: [RegExp, string][] = [
  [/github/, 'github'],
  [/gitlab/, 'gitlab'],
  [/codeberg|forgejo|gitea/, 'gitea'],
];

/** `forge` is the one whose webhooks the site gets. Without any, it is guessed from the host's name. */
export async function reportStatus(
  git: GitSettings,
  forge: string | undefined,
  { site, commit, branch, failure, url }: CommitStatus,
): Promise<void> {
  if (!git.token) throw new Error('git.token is not set');
  const { origin, hostname, pathname } = new URL(repositoryPage(git.url));
  const kind = forge ?? HOSTS.find(([pattern]) => pattern.test(hostname))?.[1];
  const [, prefix, repository] = /^(.*)\/([^/]+\/[^/]+)$/.exec(pathname) ?? [
    undefined,
    '',
    pathname.slice(1),
  ];
  const token = git.token.slice(git.token.indexOf(':') + 1);
  const shared = {
    target_url: url,
    description: (failure ?? 'Published').slice(0, MAX_DESCRIPTION).replace(/[\ud800-\udfff]/g, ''),
  };
  const body = { ...shared, state: failure ? 'failure' : 'success', context: `lazypress/${site}` };
  const github = hostname === 'github.com' ? 'https://api.github.com' : `${origin}/api/v3`;

  const post = async (api: string, authorization: string, json: object): Promise<void> => {
    const response = await fetch(`${api}/statuses/${commit}`, {
      method: 'POST',
      headers: {
        Authorization: authorization,
        'Content-Type': 'application/json',
        'User-Agent': 'lazypress',
      },
      body: JSON.stringify(json),
      // A redirect could lead the token elsewhere.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    await response.body?.cancel();
    if (!response.ok) throw new Error(`the forge answered ${response.status}`);
  };
  if (kind === 'github') return post(`${github}/repos/${repository}`, `Bearer ${token}`, body);
  if (kind === 'gitea' || kind === 'forgejo')
    return post(`${origin}${prefix}/api/v1/repos/${repository}`, `token ${token}`, body);
  if (kind !== 'gitlab')
    throw new Error('the forge is not one that takes a status, or has sent no webhook yet');
  const project = encodeURIComponent(pathname.slice(1));
  return post(`${origin}/api/v4/projects/${project}`, `Bearer ${token}`, {
    ...shared,
    state: failure ? 'failed' : 'success',
    name: body.context,
    ref: branch,
  });
}
