import { FETCHED_FOLDER } from '../../common/fetched-folder.js';
import { enforceLimit, LIMITS, limitError } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import { toReport } from '../../common/report.js';
import type { JobClient } from '../../render/engine/job-client.js';
import type { CommitOptions, Placement, Precondition } from '../../storage/backend.js';
import type { GitCommit } from '../../storage/import/git.js';
import type { ImportOptions, ImportResult, ImportSource } from '../../storage/import/import.js';
import {
  CHECK_LEVELS,
  type CheckLevel,
  checkIfLive,
  type GitSettings,
  newId,
  type Revision,
  revokedToken,
} from '../../storage/records.js';
import type { Storage, Upload } from '../../storage/storage.js';
import type { Addresses } from '../sites/addresses.js';
import { branchLabel } from '../sites/branches.js';
import type { PurgeCleaner } from '../sites/purge-cleaner.js';
import type { SiteRegistry } from '../sites/site-registry.js';
import { findNewFaults, HeldRevision } from './check-gate.js';
import type { GarbageCollector } from './garbage-collector.js';
import type { ThemeFetcher } from './theme-fetcher.js';

export interface PublisherOptions {
  storage: Storage;
  garbageCollector: GarbageCollector;
  keptRevisions: number;
  jobs: JobClient;
  addresses: Addresses;
  registry: SiteRegistry;
  themes: ThemeFetcher;
  importOptions: ImportOptions;
  purgeCleaner: PurgeCleaner;
}

export interface PublishOptions extends Precondition {
  activate?: boolean;
  /** Where the revision goes, such as a branch's preview or a draft. It overrides `activate`. */
  placement?: Placement;
  /** A check that this revision must pass, besides any that the site requires. */
  check?: CheckLevel;
}

export interface CommitRequest extends Precondition {
  /** The settings under which the commit was fetched. */
  git: GitSettings;
  /** Whether to publish the commit again if it has been rolled back. */
  republish: boolean;
  /** The branch whose preview the commit becomes. Absent for the live site. */
  branch?: string;
}

/** An edit is retried each time that another replica's write wins, so only a flood of writes reaches this limit. */
const MAX_ATTEMPTS = 200;

/**
 * Makes revisions. The database decides every race between writers. The lock on each site is only there to save
 * retries within this replica.
 */
export class Publisher {
  readonly #options: PublisherOptions;
  readonly #locks = new Map<string, Promise<unknown>>();

  constructor(options: PublisherOptions) {
    this.#options = options;
  }

  /** Resolves once the revision is durable. If it fails, the live site is as it was. */
  publish(site: string, sources: ImportSource, options: PublishOptions = {}): Promise<Revision> {
    return this.#withImportLocks(site, options, async (writerLease) => {
      const imported = await this.#import(sources);
      return (await this.#addRevision(site, imported, { ...options, writerLease })) as Revision;
    });
  }

  /** Publishes an uploaded archive of the whole site. */
  publishArchive(
    site: string,
    upload: Upload,
    { strip, ...options }: PublishOptions & { strip?: number },
  ): Promise<Revision> {
    return this.#options.storage.spool(upload, (file) =>
      this.publish(site, { kind: 'archive', file, strip }, options),
    );
  }

  /** Publishes an uploaded manifest with the files that `findMissingBlobs` named. */
  publishDelta(site: string, upload: Upload, options: PublishOptions): Promise<Revision> {
    return this.#options.storage.spool(upload, (file) =>
      this.publish(site, { kind: 'delta', site, file }, options),
    );
  }

  findMissingBlobs(site: string, hashes: string[]): Promise<string[]> {
    return this.#options.storage.backend.missingBlobs(site, hashes);
  }

  /** Publishes the live revision with one file replaced by an upload. */
  writeFile(site: string, path: string, upload: Upload, options: PublishOptions): Promise<Revision> {
    return this.#options.storage.spool(upload, (file) => this.edit(site, path, file, options));
  }

  /** Publishes the live revision with one file replaced by `file`, or removed if there is none. */
  edit(
    site: string,
    path: string,
    file: string | Uint8Array | undefined,
    options: PublishOptions,
  ): Promise<Revision> {
    const { registry } = this.#options;
    return this.#withImportLocks(site, options, async (writerLease) => {
      for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        const live = registry.find(site)?.live;
        const imported = await this.#import({
          kind: 'edit',
          base: live ? { tree: live.tree, files: live.files } : null,
          path,
          file,
        });
        const revision = await this.#addRevision(site, imported, {
          ...options,
          writerLease,
          basedOn: live?.id ?? null,
        });
        if (revision) return revision;
      }
      throw new Problem('busy', 'too many writes to this site are arriving at once');
    });
  }

  /**
   * Publishes a git commit, unless it is the last one that was published: a stray webhook must not undo a rollback. With
   * `republish`, or for a preview, the commit is skipped only if it is still being served.
   */
  publishCommit(
    commit: Required<GitCommit>,
    { git, republish, branch, ...precondition }: CommitRequest,
  ): Promise<Revision> {
    const { storage, registry } = this.#options;
    const { site } = commit;
    return this.#withImportLocks(site, {}, async (writerLease) => {
      await registry.catchUp();
      const { live, previews, git: current } = registry.get(site);
      if (current?.url !== git.url || current.branch !== git.branch || current.directory !== git.directory)
        throw new Problem('busy', 'the git settings changed during the fetch');
      if (await storage.backend.revisions.isCommitPurged(site, commit.commit))
        throw new Problem('invalid', `the commit ${commit.commit} was purged from this site; push a new one`);
      const imported = await this.#import({ kind: 'git', ...commit });
      const last = branch
        ? previews.find((each) => each.branch === branch)?.revision
        : republish
          ? live
          : await storage.backend.revisions.lastFromGit(site);
      const changes =
        last?.commit === commit.commit ? await storage.trees.changes(last.tree, imported.tree) : undefined;
      if (last && changes?.every(({ path }) => path.startsWith(FETCHED_FOLDER))) return last;
      const placement: Placement | undefined = branch
        ? { kind: 'branch', branch, label: branchLabel(branch, site) }
        : undefined;
      return (await this.#addRevision(site, imported, {
        ...precondition,
        mustExist: true,
        placement,
        writerLease,
        commit: commit.commit,
      })) as Revision;
    });
  }

  activate(site: string, id: string, precondition: Precondition): Promise<Revision> {
    const { storage, registry } = this.#options;
    return this.#withSiteLock(site, precondition, async () => {
      const revision = await storage.backend.revisions.activate(site, id, precondition);
      await registry.catchUp();
      return revision;
    });
  }

  /** Removes a revision for good. Resolves once no replica that is in touch with the store serves it. */
  async purge(site: string, id: string): Promise<void> {
    const { storage, registry, garbageCollector, purgeCleaner } = this.#options;
    await storage.backend.revisions.purge(site, id);
    await registry.catchUp();
    garbageCollector.collectNow();
    await Promise.all([purgeCleaner.clean(), storage.cluster?.waitForOthers(registry.version)]);
  }

  async removePreviews(site: string, branches: string[]): Promise<void> {
    const { storage, registry, garbageCollector } = this.#options;
    if (branches.length === 0) return;
    await storage.backend.revisions.removePreviews(site, branches);
    garbageCollector.collectLater();
    await registry.catchUp();
  }

  /** Checks a precondition before the import, so as to fail early. The commit checks it again. */
  async #checkPrecondition(site: string, { ifLive, tokenHash }: Precondition): Promise<void> {
    const { registry, storage } = this.#options;
    if (tokenHash && (await storage.backend.tokens.findSite(tokenHash)) !== site) throw revokedToken();
    checkIfLive(ifLive, registry.find(site)?.live?.id);
  }

  #import(sources: ImportSource): Promise<ImportResult> {
    return this.#options.storage.backend.import(sources, this.#options.importOptions);
  }

  /** Inspects and commits an import. Resolves to undefined if `basedOn` is no longer the live revision. */
  async #addRevision(
    site: string,
    imported: ImportResult,
    {
      activate = true,
      placement = { kind: activate ? 'live' : 'preview' },
      check,
      commit,
      ...options
    }: PublishOptions & Partial<CommitOptions> & { commit?: string },
  ): Promise<Revision | undefined> {
    const { storage, garbageCollector, jobs, registry, themes, addresses } = this.#options;
    const { live, dialect, requireCheck } = registry.find(site) ?? {};
    const record = {
      ...imported,
      id: newId(),
      site,
      staysPlain: !dialect && live?.staysPlain === true,
      commit: commit ?? null,
      createdAt: Date.now(),
    };
    const themed = await themes.addTheme({ ...registry.snapshot(record), isPublishing: true }, live?.tree);
    const snapshot = registry.snapshot({ ...record, tree: themed.tree });
    const keep = await this.#countKept(site, themed.tree, placement);
    const [inspection] = await Promise.all([
      jobs.inspect({ ...snapshot, isPublishing: true }),
      // Flushing during the inspection saves the commit from waiting for the disk.
      // Single-file edits (`basedOn`) skip this, because they write too little to gain from it.
      options.basedOn === undefined && storage.backend.flushBlobs(),
    ]);

    const levels = [check, placement.kind === 'live' && requireCheck];
    const level = CHECK_LEVELS.findLast((each) => levels.includes(each));
    const faults = level ? await findNewFaults(jobs, level, snapshot, registry.findSnapshot(site)) : [];
    const diagnostics = toReport([
      ...faults,
      ...imported.diagnostics,
      ...themed.diagnostics,
      ...inspection.diagnostics,
    ]);
    const revision = { ...record, tree: themed.tree, dialect: inspection.dialect, diagnostics };
    const outcome = await storage.backend.revisions.add(revision, {
      ...options,
      keep,
      placement: faults.length > 0 ? { kind: 'held' } : placement,
    });
    if (outcome !== 'added') garbageCollector.collectLater();
    await registry.catchUp();
    if (outcome === 'moved') return undefined;
    if (faults.length > 0) throw new HeldRevision(revision.id, addresses.previewUrl(revision), faults);
    return revision;
  }

  /** Counts the revisions that fit in the site's quota. Old ones may be dropped, but not the live one or a preview. */
  async #countKept(site: string, tree: string, { kind }: Placement): Promise<number> {
    const { storage, registry, keptRevisions, importOptions } = this.#options;
    const { limits } = importOptions;
    if (limits.siteBytes === LIMITS.siteBytes.initial) return keptRevisions;
    const { live, previews = [] } = registry.find(site) ?? {};
    const needed = [tree, ...(live ? [live.tree] : []), ...previews.map(({ revision }) => revision.tree)];
    const { neededBytes, fitting = keptRevisions } = await storage.backend.fitHistory(
      site,
      needed,
      limits.siteBytes,
    );
    enforceLimit(limits, 'siteBytes', neededBytes);
    // A branch's preview or a draft is refused if old revisions would have to be dropped for it.
    if ((kind === 'branch' || kind === 'draft') && fitting < keptRevisions)
      throw limitError(limits, 'siteBytes');
    return Math.min(keptRevisions, fitting + 1);
  }

  #withImportLocks(
    site: string,
    precondition: Precondition,
    write: (lease?: string) => Promise<Revision>,
  ): Promise<Revision> {
    const { garbageCollector } = this.#options;
    return this.#withSiteLock(site, precondition, () =>
      garbageCollector.whileWriting(write).catch((error: unknown) => {
        // A failed import leaves blobs that no revision uses.
        garbageCollector.collectLater();
        throw error;
      }),
    );
  }

  #withSiteLock<T>(site: string, precondition: Precondition, change: () => Promise<T>): Promise<T> {
    const result = (this.#locks.get(site) ?? Promise.resolve())
      .then(() => this.#checkPrecondition(site, precondition))
      .then(change);
    const lock = result
      .catch(() => {})
      .then(() => {
        if (this.#locks.get(site) === lock) this.#locks.delete(site);
      });
    this.#locks.set(site, lock);
    return result;
  }
}
