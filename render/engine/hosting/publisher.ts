import { randomBytes } from 'node:crypto';
import type { ImportOptions, Sources } from '../../../storage/import/import.js';
import { uniqueDiagnostics } from '../../../storage/problem.js';
import type { Storage } from '../../../storage/storage.js';
import type { Revision, Site, SiteSettings } from '../../../storage/store.js';
import type { Engine } from '../engine.js';
import type { Directory } from './directory.js';

export interface PublisherOptions {
  storage: Storage;
  engine: Engine;
  directory: Directory;
  importOptions: ImportOptions;
}

export interface PublishOptions {
  activate?: boolean;
}

/** Every change to a site goes through here, one at a time for each site. */
export class Publisher {
  readonly #options: PublisherOptions;
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(options: PublisherOptions) {
    this.#options = options;
  }

  /** Resolves once the revision is durable. If it fails, the live site is as it was. */
  publish(site: string, sources: Sources, options: PublishOptions = {}): Promise<Revision> {
    return this.#inTurn(site, () => this.#addRevision(site, sources, options));
  }

  /** Publishes the live revision with one file replaced by `file`, or removed if there is none. */
  edit(
    site: string,
    path: string,
    file: string | undefined,
    options: PublishOptions = {},
  ): Promise<Revision> {
    return this.#inTurn(site, () => {
      const live = this.#options.directory.find(site)?.live;
      const base = live ? { tree: live.tree, files: live.files } : null;
      return this.#addRevision(site, { kind: 'edit', base, path, file }, options);
    });
  }

  configure(site: string, changes: Partial<SiteSettings>): Promise<Site> {
    const { storage, directory } = this.#options;
    return this.#inTurn(site, async () => {
      await storage.store.sites.save(site, changes);
      await directory.refresh(site);
      return directory.get(site);
    });
  }

  remove(site: string): Promise<void> {
    const { storage, directory } = this.#options;
    return this.#inTurn(site, async () => {
      directory.get(site);
      await storage.store.sites.remove(site);
      await directory.refresh(site);
      await storage.store.cache.forget(site);
    });
  }

  async #addRevision(site: string, sources: Sources, { activate = true }: PublishOptions): Promise<Revision> {
    const { storage, engine, directory, importOptions } = this.#options;
    const { tree, files, diagnostics } = await storage.store.import(sources, importOptions);
    const draft = { id: randomBytes(6).toString('hex'), site, tree, files, createdAt: Date.now() };
    const view = directory.view(draft);
    const revision = {
      ...draft,
      dialect: await engine.detect(view),
      diagnostics: uniqueDiagnostics([...diagnostics, ...(await engine.inspect(view))]),
    };
    await storage.store.revisions.add(revision, { activate });
    await directory.refresh(site);
    return revision;
  }

  #inTurn<T>(site: string, change: () => Promise<T>): Promise<T> {
    const result = (this.#turns.get(site) ?? Promise.resolve()).then(change);
    const turn = result
      .catch(() => {})
      .then(() => {
        if (this.#turns.get(site) === turn) this.#turns.delete(site);
      });
    this.#turns.set(site, turn);
    return result;
  }
}
