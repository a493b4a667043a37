import type { Log } from '../../common/log.js';
import { Problem } from '../../common/problem.js';
import type { JobClient } from '../../render/engine/job-client.js';
import type { Tip } from '../../storage/git/refs.js';
import { withoutToken } from '../../storage/git/remote.js';
import type { GitSettings, Revision } from '../../storage/records.js';
import type { Storage } from '../../storage/storage.js';
import { type CommitOutcome, reportStatus } from '../forges/commit-status.js';
import { remoteOf } from '../forges/repository.js';
import { findNewFaults, HeldRevision, summariseFaults } from '../publishing/check-gate.js';
import type { GarbageCollector } from '../publishing/garbage-collector.js';
import type { CommitRequest, Publisher } from '../publishing/publisher.js';
import type { Addresses } from '../sites/addresses.js';
import { branchLabel } from '../sites/branches.js';
import type { SiteRegistry } from '../sites/site-registry.js';
import { type BranchResult, failed, ignored } from './outcomes.js';

export interface TipPublisherOptions {
  storage: Storage;
  registry: SiteRegistry;
  publisher: Publisher;
  garbageCollector: GarbageCollector;
  jobs: JobClient;
  addresses: Addresses;
  log: Log;
}

/** What the commits of one fetch have in common. */
export interface Fetch {
  site: string;
  git: GitSettings;
  /** The mirror that holds the commits. */
  folder: string;
  lease: string;
}

/** PostgreSQL cannot index a name of some thousand bytes, and a preview is found by its branch's. */
const MAX_BRANCH_BYTES = 1024;

/** Publishes the tip of a branch, as the live site or as a preview, and tells the forge what came of it. */
export class TipPublisher {
  readonly #options: TipPublisherOptions;
  readonly #fetch: Fetch;

  constructor(options: TipPublisherOptions, fetch: Fetch) {
    this.#options = options;
    this.#fetch = fetch;
  }

  /** Without `republish`, a commit that was live and has been replaced since does not come back. */
  async publishLive(tip: Tip, republish: boolean): Promise<BranchResult> {
    const { storage, registry, addresses } = this.#options;
    const { site } = this.#fetch;
    const outcome = { ...tip, site, isPreview: false, url: addresses.siteUrl({ name: site }) };
    const replaced = `${tip.commit} was published before, and has since been replaced`;
    try {
      if (!republish && this.#wasReplaced(tip)) {
        const last = await storage.backend.revisions.lastFromGit(site);
        return ignored(replaced, last?.commit === tip.commit ? last.id : null);
      }
      const { id } = await this.#publish(tip, { republish });
      return registry.get(site).live?.id === id ? await this.#succeed(outcome, id) : ignored(replaced, id);
    } catch (error) {
      if (!(error instanceof HeldRevision)) return this.#fail(outcome, failed(error));
      const { revision, previewUrl, diagnostics } = error.extensions;
      const held = { ...outcome, url: previewUrl, failure: summariseFaults(diagnostics) };
      return this.#fail(held, failed(error, revision));
    }
  }

  /** A preview that fails the site's check is still shown, so that its author can look at it. */
  async publishPreview(commit: string, branch: string): Promise<BranchResult> {
    const { site } = this.#fetch;
    const url = this.#options.addresses.previewUrl({ site, id: branchLabel(branch, site) });
    const outcome = { site, commit, branch, isPreview: true, url };
    try {
      if (Buffer.byteLength(branch) > MAX_BRANCH_BYTES)
        throw new Problem('invalid', `a branch's name may have ${MAX_BRANCH_BYTES} bytes at most`);
      const revision = await this.#publish({ commit }, { republish: true, branch });
      const failure = await this.#check(revision);
      if (!failure) return await this.#succeed(outcome, revision.id);
      const problem = new Problem('invalid', `the preview of ${branch} fails the check: ${failure}`);
      return await this.#fail({ ...outcome, failure }, failed(problem, revision.id));
    } catch (error) {
      return this.#fail(outcome, failed(error));
    }
  }

  #wasReplaced({ commit }: Tip): boolean {
    const { live, gitState } = this.#options.registry.get(this.#fetch.site);
    return gitState.tip?.commit === commit && !gitState.tip.refusal && live?.commit !== commit;
  }

  #publish({ commit }: Tip, request: Pick<CommitRequest, 'republish' | 'branch'>): Promise<Revision> {
    const { site, git, folder, lease } = this.#fetch;
    return this.#options.publisher.publishCommit(
      { site, folder, commit, directory: git.directory },
      { ...request, git, deliveryLease: lease },
    );
  }

  /** Resolves to the faults for which the site's check would hold this revision back, if there are any. */
  async #check(revision: Revision): Promise<string | undefined> {
    const { registry, garbageCollector, jobs } = this.#options;
    const { requireCheck } = registry.get(revision.site);
    if (!requireCheck) return undefined;
    const snapshot = registry.snapshot(revision);
    const live = registry.findSnapshot(revision.site);
    const unpins = [snapshot, live].map((each) => each && garbageCollector.pin(each.tree));
    try {
      const faults = await findNewFaults(jobs, requireCheck, snapshot, live);
      return faults.length > 0 ? summariseFaults(faults) : undefined;
    } finally {
      for (const unpin of unpins) unpin?.();
    }
  }

  async #succeed(outcome: CommitOutcome, revision: string): Promise<BranchResult> {
    return { status: 'published', reason: await this.#report(outcome), revision };
  }

  /** A failure that may pass says nothing of the commit, so the forge is not told of it. */
  async #fail(outcome: CommitOutcome, result: BranchResult): Promise<BranchResult> {
    if (result.mayPass) return result;
    const unreported = await this.#report({ failure: result.reason ?? '', ...outcome });
    return unreported ? { ...result, reason: `${result.reason}; ${unreported}` } : result;
  }

  /** Resolves to why the status was not reported, or to null. It never throws, since it must not fail a publish. */
  async #report(outcome: CommitOutcome): Promise<string | null> {
    const { registry, log } = this.#options;
    const { site, git } = this.#fetch;
    if (!git.reportStatus) return null;
    try {
      await reportStatus(git, registry.get(site).gitState.forge, outcome);
      return null;
    } catch (error) {
      const cause = withoutToken(Problem.from(error).message, remoteOf(git));
      log.warn({ site, cause }, 'the commit status was not reported');
      return `the commit status was not reported: ${cause}`;
    }
  }
}
