/** From a site's git settings to its repository's page, its forge's API, and the login that git sends. */

import type { Remote } from '../../storage/git/remote.js';
import type { GitSettings, KnownForge } from '../../storage/records.js';
import { createClient } from './client.js';
import type { ForgeApi, ForgeClient } from './forge.js';
import { FORGES, findForge } from './registry.js';

export interface Repository {
  api: ForgeApi;
  client: ForgeClient;
  /** The path below the forge's root, such as `owner/name`. */
  path: string;
}

/** Captures the host and the path in `ssh://git@host:22/owner/name`. */
const SSH_URL = /^ssh:\/\/(?:[^@/]*@)?(\[[^\]]+\]|[^:/]+)(?::\d*)?\/*(.*)/;
/** Captures the host and the path in `git@host:owner/name`. */
const SCP_LIKE = /^(?:[^@/]*@)?([^:/]+):\/*(.*)/;
/** Captures the scheme, the host with its port, and the path in `https://host/owner/name`. */
const HTTP_URL = /^(https?):\/\/([^/]+)\/?(.*)/;
/** Bitbucket needs this name with an access token. The other forges take any. */
const DEFAULT_GIT_USER = 'x-token-auth';

/** A repository's page on its forge. */
export function repositoryPage(url: string): string {
  const ssh = SSH_URL.exec(url) ?? SCP_LIKE.exec(url) ?? [];
  const [scheme, host = '', path] = HTTP_URL.exec(url)?.slice(1) ?? ['https', ...ssh.slice(1)];
  const alias = FORGES.map(({ hostAliases }) => hostAliases?.get(host.toLowerCase())).find(Boolean);
  return `${scheme}://${alias ?? host}/${path}`.replace(/(\.git)?\/*$/, '');
}

/** What git fetches for a site. A bare token gets the user name that its forge expects. */
export function remoteOf({ url, branch, token }: GitSettings): Remote {
  if (!token || token.includes(':')) return { url, branch, token };
  const user = FORGES.map(({ gitUser }) => gitUser?.(token)).find(Boolean) ?? DEFAULT_GIT_USER;
  return { url, branch, token: `${user}:${token}` };
}

/** Finds a site's repository in its forge's API. `known` is what the site's webhooks have told of the forge. */
export async function openRepository(git: GitSettings, known: KnownForge | undefined): Promise<Repository> {
  if (!git.token) throw new Error('git.token is not set');
  const page = new URL(repositoryPage(git.url));
  const forge = findForge(known?.name) ?? FORGES.find(({ hosts }) => hosts.test(page.hostname));
  if (!forge) throw new Error('the kind of forge is not known until it has sent a webhook');
  const { api } = forge;
  if (!api) throw new Error(`lazypress does not call the API of ${forge.name}`);

  const { root, path } = await splitPage(api, page, !HTTP_URL.test(git.url), known?.root);
  return { api, client: createClient(api.address(root), api.authorization(git.token)), path };
}

/**
 * Splits a repository's page into the forge's root and the repository's path. A webhook's word on the root counts only
 * for the repository's own host, since the token goes there.
 */
async function splitPage(
  api: ForgeApi,
  page: URL,
  isSsh: boolean,
  toldRoot: string | undefined,
): Promise<{ root: string; path: string }> {
  const told = toldRoot && HTTP_URL.test(toldRoot) && URL.canParse(toldRoot) ? new URL(toldRoot) : undefined;
  const root = told && (told.origin + told.pathname).replace(/\/$/, '');
  // An ssh address lacks the scheme, the port and the path at which the forge's pages are.
  if (root && isSsh && told.hostname === page.hostname) return { root, path: page.pathname.slice(1) };
  const found = root && page.href.startsWith(`${root}/`) ? root : await api.findRoot(page);
  return { root: found, path: page.href.slice(found.length + 1) };
}
