import { isIP } from 'node:net';
import type { Log } from '../common/log.js';
import { Problem } from '../common/problem.js';
import type { SettingChanges, Site } from '../storage/records.js';
import type { Storage } from '../storage/storage.js';
import { hashPassword } from './identity/passwords.js';
import type { GarbageCollector } from './publishing/garbage-collector.js';
import type { Addresses } from './sites/addresses.js';
import { wantsPreview } from './sites/branches.js';
import type { SiteRegistry } from './sites/site-registry.js';

export type SettingsRequest = Omit<SettingChanges, 'passwordHash'> & { password?: string | null };

export interface SiteLifecycleOptions {
  storage: Storage;
  registry: SiteRegistry;
  addresses: Addresses;
  garbageCollector: GarbageCollector;
  /** Cleans up what this replica keeps of a deleted site, outside the store. */
  forget(site: string): Promise<void>;
  log: Log;
}

/** Creates, configures and deletes sites. */
export class SiteLifecycle {
  readonly #options: SiteLifecycleOptions;
  readonly #cleanUps = new Map<string, Promise<void>>();

  constructor(options: SiteLifecycleOptions) {
    this.#options = options;
    options.registry.onRemoved = (site) => {
      const cleanUp = options
        .forget(site)
        .catch((err: unknown) => options.log.warn({ site, err }, 'clean-up failed'));
      this.#cleanUps.set(
        site,
        cleanUp.finally(() => this.#cleanUps.delete(site)),
      );
    };
  }

  async configure(
    name: string,
    { password, ...changes }: SettingsRequest,
    { mustExist = false } = {},
  ): Promise<Site> {
    const { storage, registry, addresses, garbageCollector } = this.#options;
    for (const domain of changes.domains ?? []) checkDomain(addresses, name, domain);
    await storage.backend.sites.save(
      name,
      { ...changes, passwordHash: password && (await hashPassword(password)) },
      { mustExist },
    );
    await registry.catchUp();
    const { git, previews } = registry.get(name);
    const unwanted = previews
      .map(({ branch }) => branch)
      .filter((branch) => !git || !wantsPreview(git, branch));
    if (unwanted.length > 0) {
      await storage.backend.revisions.removePreviews(name, unwanted);
      garbageCollector.collectLater();
      await registry.catchUp();
    }
    return registry.get(name);
  }

  async remove(name: string): Promise<void> {
    const { storage, registry, garbageCollector } = this.#options;
    await storage.backend.sites.remove(name);
    await registry.catchUp();
    garbageCollector.collectNow();
    await this.#cleanUps.get(name);
  }
}

/** Throws if a custom domain is the service's own host, or another site's. */
function checkDomain(addresses: Addresses, site: string, domain: string): void {
  const refuse = (reason: string): Problem => new Problem('invalid', `domains: ${domain} ${reason}`);
  if (domain === addresses.service.hostname || domain === 'localhost' || isIP(domain))
    throw refuse("is the service's own host");
  const label = addresses.subdomainLabel(domain);
  if (label && label !== site && !label.includes('.'))
    throw refuse(`is kept for the site or preview "${label}"`);
}
