import { isIP } from 'node:net';
import { Problem } from '../common/problem.js';
import { isSameServer } from '../storage/git/remote.js';
import type { GitSettings, SiteSettings } from '../storage/records.js';
import type { Addresses } from './addresses.js';

export type SettingChanges = Partial<Omit<SiteSettings, 'git'>> & { git?: Partial<GitSettings> | null };

/** Applies changes to the git settings. The token is dropped if the URL moves to another server. */
export function mergeGit(before: GitSettings | null, changes: Partial<GitSettings>): GitSettings {
  const url = changes.url ?? before?.url;
  if (!url) throw new Problem('invalid', 'git.url: a repository needs an address');
  const token = before && isSameServer(before.url, url) ? before.token : null;
  return { branch: null, directory: null, ...before, url, token, ...changes };
}

/** Throws if a custom domain is the service's own host, or another site's. */
export function checkDomain(addresses: Addresses, site: string, domain: string): void {
  const refuse = (reason: string): Problem => new Problem('invalid', `domains: ${domain} ${reason}`);
  if (domain === addresses.service.hostname || domain === 'localhost' || isIP(domain)) {
    throw refuse("is the service's own host");
  }
  const label = addresses.subdomainLabel(domain);
  if (label && label !== site && !label.includes('.'))
    throw refuse(`is kept for the site or preview "${label}"`);
}
