/** Matches the start of `postgres://me@:5433/db?host=/run/postgresql`, and captures the login and the port. */
const WITHOUT_HOST = /^postgres(?:ql)?:\/\/(?:([^/?#]*)@)?(?::(\d+))?(?=[/?]|$)/;

export const isDatabaseUrl = (text: string): boolean =>
  /^postgres(ql)?:\/\//.test(text) && URL.canParse(toStandardUrl(text));

/** It does not quote the address, which may hold a password. */
export const DATABASE_URL_RULE =
  'expected postgres://user:password@host/database, with one host, and with any special character in the password percent-encoded';

/**
 * PostgreSQL allows a login or a port without a host, as for a Unix socket. The URL standard does not, so they
 * become parameters.
 */
export function toStandardUrl(text: string): string {
  const [start, login, port] = WITHOUT_HOST.exec(text) ?? [];
  if (!start) return text;
  const url = new URL(`postgres://${text.slice(start.length)}`);
  const { username, password } = new URL(`postgres://${login ?? ''}@host`);
  const parameters = Object.entries({ user: username, password, port })
    .filter(([, value]) => value)
    .map(([name, value = '']) => `${name}=${value.replace(/[&+]/g, encodeURIComponent)}`);
  // Of two parameters with one name, the last counts.
  url.search = [...parameters, url.search.slice(1)].filter(Boolean).join('&');
  return url.href;
}
