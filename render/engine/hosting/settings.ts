import { isIP } from 'node:net';
import { isSameServer } from '../../../storage/git/remote.js';
import { Problem } from '../../../storage/problem.js';
import type { GitSettings, SiteSettings } from '../../../storage/store.js';
import type { Addresses } from './addresses.js';

export type SettingChanges = Partial<Omit<SiteSettings, 'git'>> & { git?: Partial<GitSettings> | null };

/** Lays changes over the git settings. A token does not follow its site to another server. */
export function mergeGit(before: GitSettings | null, changes: Partial<GitSettings>): GitSettings {
  const url = changes.url ?? before?.url;
  if (!url) throw new Problem('invalid', 'git.url: a repository needs an address');
  const token = before && isSameServer(before.url, url) ? before.token : null;
  return { branch: null, directory: null, ...before, url, token, ...changes };
}

/** Refuses the hosts that the service answers for by itself. */
export function checkDomain(addresses: Addresses, site: string, domain: string): void {
  const refuse = (reason: string): Problem => new Problem('invalid', `domains: ${domain} ${reason}`);
  if (domain === addresses.service.hostname || domain === 'localhost' || isIP(domain)) {
    throw refuse("is the service's own host");
  }
  const label = addresses.labelOf(domain);
  if (label && label !== site && !label.includes('.'))
    throw refuse(`is kept for the site or preview "${label}"`);
}
