import type { Press } from '../../render/engine/press.js';

export interface SplitUrl {
  /** Still percent-encoded. */
  path: string;
  /** Empty, or with its question mark. */
  query: string;
}

/** Which site a request is for, and what of it. */
export interface Target extends SplitUrl {
  /** Undefined when there is no default site. */
  site: string | undefined;
  /** The revision being previewed, if any. */
  revision?: string;
  /** What stands in the URL before the site's root. */
  prefix: string;
  /** Whether the site shares the service's origin. */
  isOnServiceHost: boolean;
}

export function splitUrl(target: string): SplitUrl {
  const url = target.startsWith('/') ? target : target.replace(/^\w+:\/\/[^/?]*\/?/, '/');
  const cut = url.indexOf('?');
  return cut === -1 ? { path: url, query: '' } : { path: url.slice(0, cut), query: url.slice(cut) };
}

/** The site that a host belongs to. Any other host is taken for the service's own. */
export function targetOfHost(
  { addresses, directory }: Press,
  header: string,
  url: SplitUrl,
): Target | undefined {
  const host = header.toLowerCase().replace(/\.?(:\d*)?$/, '');
  const label = directory.siteAt(host) ?? addresses.labelOf(host);
  return label === undefined ? undefined : targetOfLabel(label, url, '');
}

/** On the service's own host: `/sites/<site>/…`, or else the default site. */
export function targetOfPath({ directory }: Press, { path, query }: SplitUrl): Target {
  const [prefix, label] = /^\/sites\/([\w-]+)(?=\/|$)/.exec(path) ?? [];
  if (!prefix || !label)
    return { path, query, site: directory.defaultName, prefix: '', isOnServiceHost: true };
  return targetOfLabel(label, { path: path.slice(prefix.length), query }, prefix);
}

function targetOfLabel(label: string, { path, query }: SplitUrl, prefix: string): Target {
  const cut = label.indexOf('--');
  const [revision, site] = cut === -1 ? [undefined, label] : [label.slice(0, cut), label.slice(cut + 2)];
  return { path, query, site, revision, prefix, isOnServiceHost: prefix !== '' };
}
