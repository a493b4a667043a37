import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Log } from '../../common/log.js';
import { purgeName } from '../../storage/purges.js';
import type { Storage } from '../../storage/storage.js';
import type { SiteRegistry } from './site-registry.js';

export interface PurgeCleanerOptions {
  storage: Storage;
  registry: SiteRegistry;
  /** Erases a site's rendered outputs and its git mirror. */
  forget(site: string): Promise<void>;
  log: Log;
}

/**
 * Erases what the data folder holds of purged revisions, outside the store. Its caches cannot tell one revision's
 * content from another's, so they are emptied, and fill again on demand.
 */
export class PurgeCleaner {
  readonly #options: PurgeCleanerOptions;
  /** Lists the purges that have been cleaned up after, so that a start finds those that happened meanwhile. */
  readonly #doneFile: string;
  #last: Promise<void> = Promise.resolve();

  constructor(options: PurgeCleanerOptions) {
    this.#options = options;
    this.#doneFile = join(options.storage.options.dataDir, 'purged');
    options.registry.onPurge = () => void this.clean();
    void this.clean();
  }

  /** Resolves once every purge that was committed before the call has been cleaned up after. */
  clean(): Promise<void> {
    const cleaning = this.#last.then(() => this.#cleanNew());
    this.#last = cleaning.catch((err: unknown) => this.#options.log.warn({ err }, 'clean-up failed'));
    return cleaning;
  }

  close(): Promise<void> {
    this.#options.registry.onPurge = undefined;
    return this.#last;
  }

  async #cleanNew(): Promise<void> {
    const { storage, forget } = this.#options;
    const purges = await storage.backend.revisions.listPurges();
    const done = new Set((await readFile(this.#doneFile, 'utf8').catch(() => '')).split('\n'));
    const sites = new Set(purges.filter((purge) => !done.has(purgeName(purge))).map(({ site }) => site));
    if (sites.size === 0) return;
    for (const site of sites) await forget(site);
    await storage.cluster?.eraseCopies();
    await writeFile(this.#doneFile, purges.map(purgeName).join('\n'));
  }
}
