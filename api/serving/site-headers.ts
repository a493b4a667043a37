/** The headers of a site's answers: the service's own, then the site's `_headers`, then those that keep it private. */

import type { HeaderChange } from '../../render/site/headers-file.js';
import type { SiteRequest } from './site-request.js';

type HeaderMap = Record<string, string>;

/**
 * Headers for a site on the service's own host. The CSP sandbox gives it an opaque origin, so its scripts cannot read
 * the console's token. Its own fonts and modules then count as cross-origin, and need CORS.
 */
export const SANDBOXED = {
  'Content-Security-Policy':
    'sandbox allow-scripts allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation',
  'Access-Control-Allow-Origin': '*',
};

/** These apply to a whole origin, which on the service's host is not the site's to set. */
const ORIGIN_WIDE =
  /^(clear-site-data|strict-transport-security|service-worker-allowed|alt-svc|nel|report-to|x-content-type-options)$/;
/** These could let a shared cache or another origin have a private answer. */
const SHARING = /^(access-control-|surrogate-|.+-cache-control$|expires$|timing-allow-origin$)/i;

export function siteHeaders({ isOnServiceHost, revision }: SiteRequest): HeaderMap {
  const headers: HeaderMap = {
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'public, max-age=0, must-revalidate',
  };
  if (isOnServiceHost) Object.assign(headers, SANDBOXED);
  if (revision !== undefined) headers['X-Robots-Tag'] = 'noindex';
  return headers;
}

export function applyOwnHeaders(
  headers: HeaderMap,
  changes: HeaderChange[],
  { isOnServiceHost, revision }: SiteRequest,
): void {
  for (const [name, value] of changes) {
    const lower = name.toLowerCase();
    const key = Object.keys(headers).find((each) => each.toLowerCase() === lower) ?? name;
    // A browser obeys every policy in a list, so a site's own can only add to the service's.
    const isKept =
      lower === 'vary' ||
      (isOnServiceHost && lower === 'content-security-policy') ||
      (revision !== undefined && lower === 'x-robots-tag');
    if (isOnServiceHost && ORIGIN_WIDE.test(lower)) continue;
    if (isKept && Object.hasOwn(headers, key)) headers[key] += value === null ? '' : `, ${value}`;
    else if (value === null) delete headers[key];
    else headers[key] = value;
  }
}

export function makePrivate(headers: HeaderMap): void {
  const isCacheControl = (name: string): boolean => name.toLowerCase() === 'cache-control';
  const directives = (headers[Object.keys(headers).find(isCacheControl) ?? ''] ?? '').split(/\s*,\s*/);
  for (const name of Object.keys(headers))
    if (SHARING.test(name) || isCacheControl(name)) delete headers[name];
  headers['Cache-Control'] = [
    'private',
    ...directives.filter((each) => /^(max-age=\d+|must-revalidate|immutable|no-cache|no-store)$/i.test(each)),
  ].join(', ');
}
