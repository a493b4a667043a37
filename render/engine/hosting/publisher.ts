import type { Commit } from '../../../storage/import/git.js';
import type { Imported, ImportOptions, Sources } from '../../../storage/import/import.js';
import { Problem, uniqueDiagnostics } from '../../../storage/problem.js';
import type { Storage } from '../../../storage/storage.js';
import { newId, type Revision, type Site } from '../../../storage/store.js';
import type { Upkeep } from '../../../storage/upkeep.js';
import type { Engine } from '../engine.js';
import type { Addresses } from './addresses.js';
import type { Directory } from './directory.js';
import { checkDomain, mergeGit, type SettingChanges } from './settings.js';

export interface PublisherOptions {
  storage: Storage;
  upkeep: Upkeep;
  keptRevisions: number;
  engine: Engine;
  addresses: Addresses;
  directory: Directory;
  importOptions: ImportOptions;
  /** Clears up whatever else a deleted site had. */
  onRemoved(site: string): Promise<void>;
}

export interface Guard {
  /** The change is refused unless one of these revisions is live. `*` stands for any. */
  ifLive?: string[];
}

export interface PublishOptions extends Guard {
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
    return this.#writeInTurn(site, options, async () =>
      this.#add(site, await this.#import(sources), options),
    );
  }

  /** Publishes the live revision with one file replaced by `file`, or removed if there is none. */
  edit(site: string, path: string, file: string | undefined, guard: Guard): Promise<Revision> {
    return this.#writeInTurn(site, guard, async () => {
      const live = this.#options.directory.find(site)?.live;
      const base = live ? { tree: live.tree, files: live.files } : null;
      return this.#add(site, await this.#import({ kind: 'edit', base, path, file }), {});
    });
  }

  /**
   * The commit that was published last is not published a second time, so that a stray webhook cannot
   * undo a rollback. With `again` it is, unless it is still live.
   */
  publishCommit(commit: Commit, { again }: { again: boolean }): Promise<Revision> {
    const { storage, directory } = this.#options;
    const { site } = commit;
    return this.#writeInTurn(site, {}, async () => {
      const { live } = directory.get(site);
      const imported = await this.#import({ kind: 'git', ...commit });
      const last = again ? live : await storage.store.revisions.lastFromGit(site);
      if (last?.commit === commit.commit && last.tree === imported.tree) return last;
      return this.#add(site, imported, { commit: commit.commit });
    });
  }

  activate(site: string, id: string, guard: Guard): Promise<Revision> {
    const { storage, directory } = this.#options;
    return this.#inTurn(site, guard, async () => {
      const revision = await directory.revision(site, id);
      await storage.store.revisions.activate(site, id);
      await directory.refresh(site);
      return revision;
    });
  }

  configure(site: string, { git, ...changes }: SettingChanges): Promise<Site> {
    const { storage, directory, addresses } = this.#options;
    return this.#inTurn(site, {}, async () => {
      for (const domain of changes.domains ?? []) checkDomain(addresses, site, domain);
      await storage.store.sites.save(site, {
        ...changes,
        git: git && mergeGit(directory.find(site)?.git ?? null, git),
      });
      await directory.refresh(site);
      return directory.get(site);
    });
  }

  async remove(site: string): Promise<void> {
    const { storage, directory, upkeep, onRemoved } = this.#options;
    await this.#inTurn(site, {}, async () => {
      directory.get(site);
      await storage.store.sites.remove(site);
      await directory.refresh(site);
      upkeep.collectNow();
      await storage.store.cache.forget(site);
    });
    await onRemoved(site);
  }

  #import(sources: Sources): Promise<Imported> {
    return this.#options.storage.store.import(sources, this.#options.importOptions);
  }

  async #add(
    site: string,
    { tree, files, diagnostics }: Imported,
    { activate = true, commit = null }: { activate?: boolean; commit?: string | null },
  ): Promise<Revision> {
    const { storage, upkeep, keptRevisions, engine, directory } = this.#options;
    const draft = { id: newId(), site, tree, files, commit, createdAt: Date.now() };
    const view = { ...directory.view(draft), isDraft: true };
    const revision = {
      ...draft,
      dialect: await engine.detect(view),
      diagnostics: uniqueDiagnostics([...diagnostics, ...(await engine.inspect(view))]),
    };
    if (await storage.store.revisions.add(revision, { activate, keep: keptRevisions })) upkeep.collectLater();
    await directory.refresh(site);
    return revision;
  }

  #writeInTurn(site: string, guard: Guard, write: () => Promise<Revision>): Promise<Revision> {
    const { upkeep } = this.#options;
    return this.#inTurn(site, guard, () =>
      upkeep.whileWriting(write).catch((error: unknown) => {
        // What it had stored so far is in no revision.
        upkeep.collectLater();
        throw error;
      }),
    );
  }

  #inTurn<T>(site: string, { ifLive }: Guard, change: () => Promise<T>): Promise<T> {
    const result = (this.#turns.get(site) ?? Promise.resolve()).then(() => {
      const live = this.#options.directory.find(site)?.live?.id;
      if (!ifLive || (live && (ifLive.includes(live) || ifLive.includes('*')))) return change();
      throw new Problem(
        'precondition-failed',
        `If-Match: ${live ? `the live revision is ${live}` : 'nothing is live'}`,
      );
    });
    const turn = result
      .catch(() => {})
      .then(() => {
        if (this.#turns.get(site) === turn) this.#turns.delete(site);
      });
    this.#turns.set(site, turn);
    return result;
  }
}
