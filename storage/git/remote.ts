/** What may be fetched from, and how to log in there. */
import type { GitSettings } from '../store.js';

/** `git@host:path`. A second colon would name one of git's remote helpers. */
const SCP_LIKE = /^(\w[\w.-]*@)?[a-z\d][a-z\d.-]+:(?![:-]|\/\/)\S+$/i;

/** Why this cannot be a repository's address, if it cannot. It never quotes the address, which may hold a secret. */
export function faultOfUrl(text: string): string | undefined {
  if (SCP_LIKE.test(text) && !/^(file|https?|git|ext):/i.test(text)) return undefined;
  if (!/^(https?|ssh):\/\/[\w[][^\s\\\p{Cc}]*$/u.test(text) || !URL.canParse(text)) {
    return 'expected an http, https or ssh URL';
  }
  const { protocol, username, password, hostname, search } = new URL(text);
  if (hostname.startsWith('-')) return 'the host is not valid';
  const hasLogin = password || search || (username && protocol !== 'ssh:');
  return hasLogin ? 'the URL must hold no login and no query; give the login as `token`' : undefined;
}

/** As git-check-ref-format(1) has it. */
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

/** Bitbucket wants this name with an access token, and the other forges take any. */
const basicCredentials = (token: string): string =>
  Buffer.from(token.includes(':') ? token : `x-token-auth:${token}`).toString('base64');

export function loginConfig({ token }: GitSettings): Record<string, string> {
  if (!token) return {};
  // git would take the header along to wherever it was redirected.
  return {
    'http.extraHeader': `Authorization: Basic ${basicCredentials(token)}`,
    'http.followRedirects': 'false',
  };
}

/** A server may repeat what it was sent. */
export function withoutToken(text: string, { token }: GitSettings): string {
  const secrets = token ? [basicCredentials(token), token, token.slice(token.indexOf(':') + 1)] : [];
  return secrets.filter(Boolean).reduce((rest, secret) => rest.replaceAll(secret, '[token]'), text);
}
