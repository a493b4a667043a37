import type { Revision, Site } from '../../../storage/store.js';

export interface AddressOptions {
  /** The service's public address. */
  url: string;
  sitesDomain?: string;
}

const SITE_NAME = /^(?!.*--)[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/;

export const SITE_NAME_RULE =
  'a site name is a DNS label: 1 to 63 lower-case letters, digits and single hyphens, with no hyphen at either end';

export const isSiteName = (name: string): boolean => SITE_NAME.test(name);

/** Where sites are found on the service. */
export class Addresses {
  readonly service: URL;
  readonly sitesDomain: string;

  constructor({ url, sitesDomain }: AddressOptions) {
    this.service = new URL(url);
    this.sitesDomain = (sitesDomain ?? this.service.hostname).toLowerCase();
  }

  /** An IP address has no subdomains, so there a site is reached by its path. */
  get hasSubdomains(): boolean {
    return !/^([\d.]+|\[.*\])$/.test(this.sitesDomain);
  }

  of(site: Pick<Site, 'name'>): string {
    return this.#at(site.name);
  }

  ofPreview({ id, site }: Pick<Revision, 'id' | 'site'>): string {
    return this.#at(`${id}--${site}`);
  }

  /** The label in front of the sites domain, if `host` has one. */
  labelOf(host: string): string | undefined {
    const isBelow = host !== this.service.hostname && host.endsWith(`.${this.sitesDomain}`);
    return isBelow ? host.slice(0, -this.sitesDomain.length - 1) : undefined;
  }

  #at(label: string): string {
    const { protocol, port, origin } = this.service;
    if (!this.hasSubdomains || label.length > 63) return `${origin}/sites/${label}/`;
    return `${protocol}//${label}.${this.sitesDomain}${port && `:${port}`}/`;
  }
}
