import { sha256 } from '../../../storage/blobs.js';
import { Problem } from '../../../storage/problem.js';
import type { Revision, Site, Store } from '../../../storage/store.js';
import type { View } from '../view.js';
import type { Addresses } from './addresses.js';

export interface DirectoryOptions {
  store: Store;
  addresses: Addresses;
  /** Milliseconds; overrides every revision's clock. */
  fixedClock?: number;
}

/** Every site and its live view, in memory, so that serving needs no query. */
export class Directory {
  readonly #options: DirectoryOptions;
  readonly #sites = new Map<string, Site>();
  readonly #live = new Map<string, View>();
  readonly #domains = new Map<string, string>();
  #default: string | undefined;

  constructor(options: DirectoryOptions) {
    this.#options = options;
  }

  async load(): Promise<void> {
    for (const site of await this.#options.store.sites.all()) this.#enter(site);
  }

  /** Catches up with the store after a change to one site. */
  async refresh(name: string): Promise<void> {
    const site = await this.#options.store.sites.get(name);
    for (const domain of this.find(name)?.domains ?? []) this.#domains.delete(domain);
    this.#sites.delete(name);
    this.#live.delete(name);
    if (this.#default === name) this.#default = undefined;
    if (site) this.#enter(site);
  }

  get defaultName(): string | undefined {
    return this.#default;
  }

  all(): Site[] {
    return [...this.#sites.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  find(name: string): Site | undefined {
    return this.#sites.get(name);
  }

  get(name: string): Site {
    const site = this.find(name);
    if (!site) throw new Problem('not-found', `there is no site called "${name}"`);
    return site;
  }

  /** The name of the site that has this among its domains. The service's own host is never one. */
  siteAt(host: string): string | undefined {
    return host === this.#options.addresses.service.hostname ? undefined : this.#domains.get(host);
  }

  liveView(name: string): View | undefined {
    return this.#live.get(name);
  }

  /** The revision with this id, or else the live one. */
  async revision(name: string, id?: string): Promise<Revision> {
    const { live } = this.get(name);
    const revision =
      id === undefined || id === live?.id ? live : await this.#options.store.revisions.get(name, id);
    if (revision) return revision;
    throw new Problem(
      'not-found',
      `"${name}" has no ${id === undefined ? 'live revision' : `revision "${id}"`}`,
    );
  }

  /** A revision under its site's settings as they are now. */
  view({ id, site: name, tree, createdAt }: Pick<Revision, 'id' | 'site' | 'tree' | 'createdAt'>): View {
    const site = this.find(name);
    const view = {
      site: name,
      tree,
      dialect: site?.dialect ?? undefined,
      baseUrl: site?.baseUrl ?? undefined,
      address: this.#options.addresses.of(site ?? { name }),
      clock: this.#options.fixedClock ?? createdAt,
    };
    return { id: sha256(id + JSON.stringify(view)).slice(0, 24), ...view };
  }

  #enter(site: Site): void {
    if (site.default) {
      const former = this.find(this.#default ?? '');
      if (former) former.default = false;
      this.#default = site.name;
    }
    this.#sites.set(site.name, site);
    for (const domain of site.domains) this.#domains.set(domain, site.name);
    if (site.live) this.#live.set(site.name, this.view(site.live));
  }
}
