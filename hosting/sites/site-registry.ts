import { sha256 } from '../../common/hash.js';
import { Problem } from '../../common/problem.js';
import type { Snapshot } from '../../render/engine/snapshot.js';
import type { Backend, ListPage, ListRequest } from '../../storage/backend.js';
import { PURGE_MARK } from '../../storage/purges.js';
import { isId, missingRevision, missingSite, type Revision, type Site } from '../../storage/records.js';
import { repositoryPage } from '../forges/repository.js';
import type { Addresses } from './addresses.js';

export interface SiteRegistryOptions {
  backend: Pick<Backend, 'sites' | 'revisions' | 'siteBytes'>;
  addresses: Addresses;
  /** Overrides every revision's clock, in milliseconds since the epoch. */
  fixedClock?: number;
  /** How long the sites may be served without word from a store that others can change. By default, for ever. */
  maxStaleMs?: number;
}

interface RegisteredSite {
  site: Site;
  live?: Snapshot;
  /** The snapshot of each branch's preview, by the branch's label. */
  previews: Map<string, Snapshot>;
  bytes?: number;
}

export const STALE = new Problem(
  'busy',
  'this replica has been cut off from its database for too long (LAZYPRESS_MAX_STALE_MS)',
);

/** Every site and its snapshots, kept in memory so that serving needs no query. */
export class SiteRegistry {
  /** Called for each site that has been deleted, here or on another replica. */
  onRemoved: ((site: string) => void) | undefined;
  /** Called when a revision may have been purged, here or on another replica. */
  onPurge: (() => void) | undefined;
  readonly #options: SiteRegistryOptions;
  readonly #sites = new Map<string, RegisteredSite>();
  readonly #domains = new Map<string, string>();
  #default: string | undefined;
  #version: number | undefined;
  #lastLoad: Promise<unknown> = Promise.resolve();
  #nextLoad: Promise<void> | undefined;
  #mustReload = false;
  #loadedAt = 0;

  constructor(options: SiteRegistryOptions) {
    this.#options = options;
  }

  /** Resolves once every change that was committed before the call is known. Callers that arrive together share a query. */
  catchUp({ mustReload = false } = {}): Promise<void> {
    this.#mustReload ||= mustReload;
    this.#nextLoad ??= this.#lastLoad.then(() => {
      this.#nextLoad = undefined;
      return this.#load();
    });
    this.#lastLoad = this.#nextLoad.catch(() => {});
    return this.#nextLoad;
  }

  /** The sequence number of the last change to any site that the registry has loaded. */
  get version(): number {
    return this.#version ?? 0;
  }

  /** How long ago the registry was last known to agree with the store. */
  get ageMs(): number {
    return performance.now() - this.#loadedAt;
  }

  /** True once the registry is too old to serve from: a site may have been made private or deleted since. */
  get isStale(): boolean {
    const { maxStaleMs } = this.#options;
    return maxStaleMs !== undefined && this.ageMs > maxStaleMs;
  }

  get defaultName(): string | undefined {
    return this.#default;
  }

  all(): Site[] {
    return Array.from(this.#sites.values(), ({ site }) => site).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  find(name: string): Site | undefined {
    return this.#sites.get(name)?.site;
  }

  get(name: string): Site {
    const site = this.find(name);
    if (!site) throw missingSite(name);
    return site;
  }

  /** The name of the site that has this custom domain. */
  findByDomain(host: string): string | undefined {
    return host === this.#options.addresses.service.hostname ? undefined : this.#domains.get(host);
  }

  /** The live snapshot, or that of the branch with this label. */
  findSnapshot(name: string, label?: string): Snapshot | undefined {
    const registered = this.#sites.get(name);
    return label === undefined ? registered?.live : registered?.previews.get(label);
  }

  /** The revision with this id, or else the live one. */
  async revision(name: string, id?: string): Promise<Revision> {
    const { live } = this.get(name);
    const revision =
      id === undefined || id === live?.id
        ? live
        : isId(id) && (await this.#options.backend.revisions.get(name, id));
    if (!revision) throw missingRevision(name, id);
    return revision;
  }

  /** What a revision is compared with: the one before it, or for a branch's preview the live one. */
  async baseOf({ site, id }: Revision): Promise<Revision | undefined> {
    const { previews, live } = this.get(site);
    const isBranch = id !== live?.id && previews.some(({ revision }) => revision.id === id);
    return isBranch ? (live ?? undefined) : this.#options.backend.revisions.before(site, id);
  }

  listRevisions(name: string, request: ListRequest): Promise<ListPage<Revision>> {
    return this.#options.backend.revisions.list(this.get(name).name, request);
  }

  /** The size of what a site stores. It is measured on demand, once for each change. */
  async bytes(name: string): Promise<number> {
    const registered = this.#sites.get(name);
    if (registered) registered.bytes ??= await this.#options.backend.siteBytes(name);
    return registered?.bytes ?? 0;
  }

  /** The snapshot of a revision under its site's current settings. */
  snapshot({
    id,
    site: name,
    tree,
    createdAt,
    staysPlain,
  }: Pick<Revision, 'id' | 'site' | 'tree' | 'createdAt' | 'staysPlain'>): Snapshot {
    const site = this.find(name);
    const snapshot = {
      site: name,
      tree,
      dialect: site?.dialect ?? undefined,
      staysPlain,
      baseUrl: site?.baseUrl ?? undefined,
      address: this.#options.addresses.siteUrl({ name }),
      repository: site?.git
        ? {
            url: repositoryPage(site.git.url),
            branch: site.git.branch ?? undefined,
            directory: site.git.directory ?? undefined,
          }
        : undefined,
      clock: this.#options.fixedClock ?? createdAt,
    };
    return { id: sha256(id + JSON.stringify(snapshot)).slice(0, 24), ...snapshot };
  }

  async #load(): Promise<void> {
    if (this.#mustReload) this.#version = undefined;
    this.#mustReload = false;
    const askedAt = performance.now();
    const { version, sites, names } = await this.#options.backend.sites.changedSince(this.#version);
    const known = (names ?? [...this.#sites.keys()]).filter((name) => this.#remove(name));
    for (const site of sites) this.#add(site);
    this.#version = version;
    this.#loadedAt = askedAt;
    for (const name of known) if (!this.#sites.has(name)) this.onRemoved?.(name);
    if (!names || names.some((name) => name.includes(PURGE_MARK))) this.onPurge?.();
  }

  #remove(name: string): boolean {
    for (const domain of this.find(name)?.domains ?? [])
      if (this.#domains.get(domain) === name) this.#domains.delete(domain);
    if (this.#default === name) this.#default = undefined;
    return this.#sites.delete(name);
  }

  #add(site: Site): void {
    const { name, live, previews, domains } = site;
    const registered: RegisteredSite = { site, previews: new Map() };
    this.#sites.set(name, registered);
    if (site.default) this.#default = name;
    for (const domain of domains) this.#domains.set(domain, name);
    if (live) registered.live = { ...this.snapshot(live), slot: name };
    for (const { label, revision } of previews)
      registered.previews.set(label, { ...this.snapshot(revision), slot: `${label}--${name}` });
  }
}
