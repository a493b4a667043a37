/** Shows a delivery's outcome on its commit, at the repository's own forge. */

import { repositoryPage } from '../../storage/git/remote.js';
import type { GitSettings } from '../../storage/records.js';

export interface CommitStatus {
  site: string;
  commit: string;
  branch?: string;
  /** Why the commit was not published. Absent if it was. */
  failure?: string;
  url: string;
}

const TIMEOUT_MS = 5000;
/** GitHub refuses a longer description. */
const MAX_DESCRIPTION = 140;
/** Splits `/git/owner/name` into the forge's own prefix, `/git`, and the repository, `owner/name`. */
const REPOSITORY_PATH = /^(.*)\/([^/]+\/[^/]+)$/;
/** Matches either half of a character such as an emoji. */
const SURROGATES = /[\ud800-\udfff]/g;
const FORGES_BY_HOST: [RegExp, string][] = [
  [/github/, 'github'],
  [/gitlab/, 'gitlab'],
  [/codeberg|forgejo|gitea/, 'gitea'],
];

/** Posts a status. `forge` is the kind that sends the site's webhooks; if none has come, the host's name decides. */
export async function reportStatus(
  git: GitSettings,
  forge: string | undefined,
  { site, commit, branch, failure, url }: CommitStatus,
): Promise<void> {
  if (!git.token) throw new Error('git.token is not set');
  const { origin, hostname, pathname } = new URL(repositoryPage(git.url));
  const kind = forge ?? FORGES_BY_HOST.find(([pattern]) => pattern.test(hostname))?.[1];
  const [, prefix = '', repository = pathname.slice(1)] = REPOSITORY_PATH.exec(pathname) ?? [];
  const token = git.token.slice(git.token.indexOf(':') + 1);
  const shared = {
    target_url: url,
    description: (failure ?? 'Published').slice(0, MAX_DESCRIPTION).replace(SURROGATES, ''),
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
      // Following a redirect could send the token to another host.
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
