import type { Limits } from '../../common/limits.js';
import type { Log } from '../../common/log.js';
import { Problem } from '../../common/problem.js';
import { Mirror, type Tip } from '../../storage/git/mirror.js';
import { isBranchName, withoutToken } from '../../storage/git/remote.js';
import type { BranchPreview, Delivery, DeliveryOutcome, GitSettings } from '../../storage/records.js';
import type { Storage } from '../../storage/storage.js';
import { type CommitStatus, reportStatus } from '../forges/commit-status.js';
import { HeldRevision } from '../publishing/check-gate.js';
import type { Publisher } from '../publishing/publisher.js';
import type { Addresses } from '../sites/addresses.js';
import { branchLabel, wantsPreview } from '../sites/branches.js';
import type { SiteRegistry } from '../sites/site-registry.js';

export interface DeliveryRunOptions {
  storage: Storage;
  registry: SiteRegistry;
  publisher: Publisher;
  addresses: Addresses;
  limits: Limits;
  maxPreviews: number;
  log: Log;
}

const RETRY_MS = [1, 4, 16, 60, 240, 960, 3600].map((seconds) => seconds * 1000);

/** The outcome of fetching and publishing one branch. */
type BranchResult = Problem | Pick<DeliveryOutcome, 'status' | 'reason' | 'revision'>;

const ignored = (reason: string): BranchResult => ({ status: 'ignored', reason, revision: null });
const isSync = ({ source }: Delivery): boolean => source === 'sync';

/** One round of fetching and publishing for a site, which settles the deliveries that were leased for it. */
export class DeliveryRun {
  readonly #options: DeliveryRunOptions;
  readonly #site: string;
  readonly #deliveries: Delivery[];
  readonly #lease: string;
  readonly #stop: AbortSignal;
  readonly #mirror: Mirror;
  readonly #results = new Map<string | undefined, BranchResult>();
  /** The branch that goes live. It is undefined until a fetch reveals it, or if the remote has no default branch. */
  #liveBranch: string | undefined;

  constructor(
    options: DeliveryRunOptions,
    site: string,
    deliveries: Delivery[],
    lease: string,
    stop: AbortSignal,
  ) {
    this.#options = options;
    this.#site = site;
    this.#deliveries = deliveries;
    this.#lease = lease;
    this.#stop = stop;
    this.#mirror = new Mirror(options.storage.options.dataDir, site);
  }

  async run(): Promise<DeliveryOutcome[]> {
    const failure = await this.#deliver().then(() => undefined, Problem.from);
    if (this.#stop.aborted) return [];
    return this.#deliveries.map((delivery) => {
      const { id, branches, attempts } = delivery;
      const results = (this.#isForLive(delivery) ? [this.#liveBranch] : branches).flatMap(
        (branch) => this.#results.get(branch) ?? [],
      );
      const result =
        failure ??
        results.find((each) => each instanceof Problem) ??
        results[0] ??
        ignored(`the site follows ${this.#liveBranch}`);
      if (!(result instanceof Problem)) return { id, ...result, dueAt: null };
      const delay = result.isUserError ? undefined : RETRY_MS[attempts - 1];
      const revision = result instanceof HeldRevision ? result.extensions.revision : null;
      return {
        id,
        status: 'failed',
        reason: result.detail,
        revision,
        dueAt: delay ? Date.now() + delay : null,
      };
    });
  }

  #isForLive({ branches }: Delivery): boolean {
    return branches.length === 0 || this.#liveBranch === undefined || branches.includes(this.#liveBranch);
  }

  async #deliver(): Promise<void> {
    const { registry, limits } = this.#options;
    await registry.catchUp();
    const { git } = registry.get(this.#site);
    if (!git) throw new Problem('invalid', 'the site has no git settings');
    const remote =
      git.previews.length > 0 ? await this.#mirror.listBranches(git, limits, this.#stop) : undefined;
    this.#liveBranch = git.branch ?? remote?.head;
    if (!remote || this.#deliveries.some((delivery) => this.#isForLive(delivery))) {
      const tip = await this.#mirror.fetch(git, limits, this.#stop);
      this.#liveBranch = tip.branch;
      if (this.#deliveries.some((delivery) => this.#isForLive(delivery)))
        await this.#publish(git, tip, false);
    }
    if (remote) await this.#updatePreviews(git, remote.commits);
  }

  async #updatePreviews(git: GitSettings, commits: Map<string, string>): Promise<void> {
    const { registry, publisher, limits, maxPreviews } = this.#options;
    const listPreviews = (): BranchPreview[] => registry.get(this.#site).previews;
    const wanted = [...commits.keys()].filter(
      (branch) => isBranchName(branch) && wantsPreview({ ...git, branch: this.#liveBranch ?? null }, branch),
    );
    const gone = listPreviews()
      .map(({ branch }) => branch)
      .filter((branch) => !wanted.includes(branch));
    await publisher.removePreviews(this.#site, gone);
    const pushed = new Set(this.#deliveries.flatMap(({ branches }) => branches));
    for (const branch of pushed)
      if (!commits.has(branch))
        this.#results.set(branch, ignored('a branch was deleted, and its preview with it'));

    for (const branch of wanted) {
      const shown = listPreviews().find((each) => each.branch === branch)?.revision;
      // A sync adds previews only up to the limit. Only a push may displace another branch's preview.
      const isDue =
        this.#deliveries.some(isSync) &&
        (shown ? shown.commit !== commits.get(branch) : listPreviews().length < maxPreviews);
      if (!isDue && !pushed.has(branch)) continue;
      await this.#mirror.fetch({ ...git, branch }, limits, this.#stop).then(
        (tip) => this.#publish(git, tip, true),
        (error: unknown) => this.#results.set(branch, Problem.from(error)),
      );
      const newest = listPreviews().toSorted((a, b) => b.revision.createdAt - a.revision.createdAt);
      await publisher.removePreviews(
        this.#site,
        newest.slice(maxPreviews).map((each) => each.branch),
      );
    }
  }

  async #publish(git: GitSettings, { commit, branch }: Tip, isPreview: boolean): Promise<void> {
    const { registry, publisher, addresses } = this.#options;
    const site = this.#site;
    const request = {
      git,
      republish: this.#deliveries.some(isSync),
      branch: isPreview ? branch : undefined,
      deliveryLease: this.#lease,
    };
    const status = {
      site,
      commit,
      branch,
      url: request.branch
        ? addresses.previewUrl({ site, id: branchLabel(request.branch, site) })
        : addresses.siteUrl({ name: site }),
    };
    try {
      const { id } = await publisher.publishCommit(
        { site, folder: this.#mirror.folder, commit, directory: git.directory },
        request,
      );
      const isShown = isPreview || registry.get(site).live?.id === id;
      const reason = isShown ? null : `${commit} was published before, and has since been replaced`;
      this.#results.set(branch, { status: isShown ? 'published' : 'ignored', reason, revision: id });
      if (isShown) await this.#report(git, status);
    } catch (error) {
      const problem = Problem.from(error);
      this.#results.set(branch, problem);
      const url = problem instanceof HeldRevision ? problem.extensions.previewUrl : status.url;
      if (problem.isUserError) await this.#report(git, { ...status, url, failure: problem.detail });
    }
  }

  /** Reports a commit's status to the forge. A failure is only logged, because it must not fail the publish. */
  async #report(git: GitSettings, status: CommitStatus): Promise<void> {
    const { storage, log } = this.#options;
    if (!git.reportStatus) return;
    await storage.backend.deliveries
      .list(this.#site, { limit: 100 })
      .then(({ items }) => reportStatus(git, items.find((delivery) => !isSync(delivery))?.source, status))
      .catch((error: Error) =>
        log.warn(
          { site: this.#site, cause: withoutToken(error.message, git) },
          'the commit status was not reported',
        ),
      );
  }
}
