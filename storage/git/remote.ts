/** What may be fetched from, and how to log in there. */
import type { GitSettings } from '../records.js';

/** `git@host:path`. A second colon would name one of git's remote helpers. */
const SCP_LIKE = /^(\w[\w.-]*@)?[a-z\d][a-z\d.-]+:(?![:-]|\/\/)\S+$/i;

/**
 * Returns what is wrong with a repository URL, if anything. It never quotes the URL, which may hold a
 * secret.
 */
export function validateGitUrl(text: string): string | undefined {
  if (SCP_LIKE.test(text) && !/^(file|https?|git|ext):/i.test(text)) return undefined;
  if (!/^(https?|ssh):\/\/[\w[][^\s\\\p{Cc}]*$/u.test(text) || !URL.canParse(text)) {
    return 'expected an http, https or ssh URL';
  }
  const { protocol, username, password, hostname, search } = new URL(text);
  if (hostname.startsWith('-')) return 'the host is not valid';
  const hasLogin = password || search || (username && protocol !== 'ssh:');
  return hasLogin ? 'the URL must hold no login and no query; give the login as `token`' : undefined;
}

/** Follows git-check-ref-format(1). */
export const isBranchName = (name: string): boolean =>
  /^[^-/]/.test(name) && !/[\s~^:?*[\\\p{Cc}]|\.\.|@\{|\/\/|(^|\/)\.|\.lock(\/|$)|[./]$/u.test(name);

/** Whether a token for one address may be sent to the other. */
export const isSameServer = (a: string, b: string): boolean =>
  a === b ||
  (/^http/.test(a) &&
    /^http/.test(b) &&
    URL.canParse(a) &&
    URL.canParse(b) &&
    new URL(a).origin === new URL(b).origin);

/**
 * What to fetch: what `branch` names, or with `ref` any branch, tag or commit of that very server. `token` is
 * `user:password`.
 */
export type Remote = Pick<GitSettings, 'url' | 'branch' | 'token'> & { ref?: string };

/** The secret part of a token. In `user:password` it is the password, unless that only stands in for one. */
export function secretOf(token: string): string {
  const [user = '', ...rest] = token.split(':');
  const password = rest.join(':');
  return password === '' || password === 'x-oauth-basic' ? user : password;
}

const basicCredentials = (token: string): string => Buffer.from(token).toString('base64');

export function loginConfig({ token, ref }: Remote): Record<string, string> {
  if (!token) return ref ? { 'http.followRedirects': 'false' } : {};
  // Redirects are off, because git would send the token to the new location too.
  return {
    'http.extraHeader': `Authorization: Basic ${basicCredentials(token)}`,
    'http.followRedirects': 'false',
  };
}

/** Redacts the token from git's output, since a server may echo it. */
export function withoutToken(text: string, { token }: Remote): string {
  const secrets = token ? [basicCredentials(token), token, secretOf(token)] : [];
  return secrets.filter(Boolean).reduce((rest, secret) => rest.replaceAll(secret, '[token]'), text);
}
