import type { Revision, Site } from '../../storage/records.js';

export interface AddressOptions {
  /** The service's public address. */
  url: string;
  sitesDomain?: string;
}

/** Matches `my-site`, but not `a--b`: two hyphens separate a preview's label from its site's name. */
const SITE_NAME = /^(?!.*--)[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/;
/** Matches a URL's host that is an IP address, such as `127.0.0.1` or `[::1]`. */
const IP_HOST = /^([\d.]+|\[.*\])$/;

export const SITE_NAME_RULE =
  'a site name is a DNS label: 1 to 63 lower-case letters, digits and single hyphens, with no hyphen at either end';

export const isSiteName = (name: string): boolean => SITE_NAME.test(name);

/** Builds and recognises the URLs of sites and previews. */
export class Addresses {
  readonly service: URL;
  readonly sitesDomain: string;

  constructor({ url, sitesDomain }: AddressOptions) {
    this.service = new URL(url);
    this.sitesDomain = (sitesDomain ?? this.service.hostname).toLowerCase();
  }

  /** False if the sites domain is an IP address. Sites are then reached by path. */
  get hasSubdomains(): boolean {
    return !IP_HOST.test(this.sitesDomain);
  }

  siteUrl(site: Pick<Site, 'name'>): string {
    return this.#urlFor(site.name);
  }

  /** The URL of a preview. `id` is a revision's id or a branch's label. */
  previewUrl({ id, site }: Pick<Revision, 'id' | 'site'>): string {
    return this.#urlFor(`${id}--${site}`);
  }

  /** The part of `host` before the sites domain, if `host` is below that domain. */
  subdomainLabel(host: string): string | undefined {
    const isBelow = host !== this.service.hostname && host.endsWith(`.${this.sitesDomain}`);
    return isBelow ? host.slice(0, -this.sitesDomain.length - 1) : undefined;
  }

  #urlFor(label: string): string {
    const { protocol, port, origin } = this.service;
    if (!this.hasSubdomains || label.length > 63) return `${origin}/sites/${label}/`;
    return `${protocol}//${label}.${this.sitesDomain}${port && `:${port}`}/`;
  }
}
