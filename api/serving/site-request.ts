import type { IncomingMessage } from 'node:http';
import type { Addresses } from '../../hosting/sites/addresses.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';

export interface SplitUrl {
  /** Still percent-encoded. */
  path: string;
  /** Empty, or with its question mark. */
  query: string;
}

/** A request for a site: which site, and which path within it. */
export interface SiteRequest extends SplitUrl {
  /** Undefined when there is no default site. */
  site: string | undefined;
  /** The revision being previewed, if any. */
  revision?: string;
  /** The part of the URL path before the site's root, such as `/sites/notes`. */
  prefix: string;
  /** Whether the site shares the service's origin. */
  isOnServiceHost: boolean;
}

export function splitUrl(target: string): SplitUrl {
  const url = target.startsWith('/') ? target : target.replace(/^\w+:\/\/[^/?]*\/?/, '/');
  const cut = url.indexOf('?');
  return cut === -1 ? { path: url, query: '' } : { path: url.slice(0, cut), query: url.slice(cut) };
}

/** The paths that the service keeps for itself on its own host. */
const SERVICE_PATH = /^\/(api\/v1(\/|$)|console(\/|$)|(openapi\.yaml|healthz|readyz|metrics)$)/;

/**
 * Finds the site that a request is for: by its host, by a `/sites/<site>/` prefix, or else the default site.
 * Undefined for a request to the service itself. Any unknown host counts as the service's own.
 */
export function resolveSite(
  { addresses, registry }: { addresses: Addresses; registry: SiteRegistry },
  request: IncomingMessage,
): SiteRequest | undefined {
  const { path, query } = splitUrl(request.url ?? '/');
  // RFC 9112 §3.2.2: the host of an absolute URL in the request line wins over the Host header.
  const authority = /^https?:\/\/(?:[^/?@]*@)?([^/?]*)/i.exec(request.url ?? '')?.[1] ?? request.headers.host;
  const host = (authority ?? '').toLowerCase().replace(/\.?(:\d*)?$/, '');
  const hostLabel = registry.findByDomain(host) ?? addresses.subdomainLabel(host);
  if (hostLabel !== undefined) return fromLabel(hostLabel, { path, query }, '');
  if (SERVICE_PATH.test(path)) return undefined;

  const [prefix, label] = /^\/sites\/([\w-]+)(?=\/|$)/.exec(path) ?? [];
  if (prefix && label) return fromLabel(label, { path: path.slice(prefix.length), query }, prefix);
  return { path, query, site: registry.defaultName, prefix: '', isOnServiceHost: true };
}

/** False for a bad `Host`, and for a path that a proxy and the service could read in different ways. */
export function isWellFormed(
  { path }: SiteRequest,
  { url = '', headers: { host } }: IncomingMessage,
): boolean {
  if (!/^(\/|https?:\/\/)/i.test(url) || /\\|\/(%2e(\.|%2e)?|\.%2e)(\/|$)/i.test(path)) return false;
  if (!host || /^[\w.-]+(:\d{1,4})?$/.test(host)) return true;
  return (
    URL.canParse(`http://${host}`) &&
    new URL(`http://${host}`).hostname === host.replace(/:\d+$/, '').toLowerCase()
  );
}

/** A label is `<site>`, or for a preview `<revision>--<site>`, with a revision's id or a branch's label. */
export function splitLabel(label: string): { site: string; revision?: string } {
  const cut = label.indexOf('--');
  return cut === -1
    ? { site: label, revision: undefined }
    : { site: label.slice(cut + 2), revision: label.slice(0, cut) };
}

function fromLabel(label: string, { path, query }: SplitUrl, prefix: string): SiteRequest {
  const { site, revision } = splitLabel(label);
  return { path, query, site, revision, prefix, isOnServiceHost: prefix !== '' };
}
