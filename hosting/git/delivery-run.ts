import type { Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import { Mirror } from '../../storage/git/mirror.js';
import { type RemoteRefs, refName, type Tip } from '../../storage/git/refs.js';
import type { Delivery, DeliveryOutcome, FetchReport, GitSettings } from '../../storage/records.js';
import { remoteOf } from '../forges/repository.js';
import { type BranchResult, failed, ignored, mostTelling, outcomeOf } from './outcomes.js';
import { planPreviews } from './previews.js';
import { TipPublisher, type TipPublisherOptions } from './tip-publisher.js';

export interface DeliveryRunOptions extends TipPublisherOptions {
  limits: Limits;
  maxPreviews: number;
}

export interface RunResult {
  outcomes: DeliveryOutcome[];
  report?: FetchReport;
}

/** A delivery that names no branch is for the live site and for every preview. */
const isForAll = ({ branches }: Delivery): boolean => branches.length === 0;

/** One round of fetching and publishing for a site, which settles the deliveries that were leased for it. */
export class DeliveryRun {
  readonly #options: DeliveryRunOptions;
  readonly #site: string;
  readonly #deliveries: Delivery[];
  readonly #lease: string;
  readonly #stop: AbortSignal;
  readonly #mirror: Mirror;
  readonly #previewResults = new Map<string, BranchResult>();
  #liveResult: BranchResult | undefined;
  /** The branch that goes live. It is undefined until a fetch reveals it, or if the remote has no default branch. */
  #liveBranch: string | undefined;
  #report: FetchReport | undefined;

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

  async run(): Promise<RunResult> {
    const failure = await this.#deliver().then(() => undefined, failed);
    if (this.#stop.aborted) return { outcomes: [] };
    if (failure) this.#note({ failure: failure.reason });
    const outcomes = this.#deliveries.map((each) => outcomeOf(each, failure ?? this.#resultOf(each)));
    return { outcomes, report: this.#report };
  }

  #resultOf(delivery: Delivery): BranchResult {
    const live = this.#isForLive(delivery) && this.#liveResult ? [this.#liveResult] : [];
    const previews = delivery.branches.flatMap((branch) => this.#previewResults.get(branch) ?? []);
    return mostTelling([...live, ...previews]) ?? ignored(`the site follows ${this.#liveBranch}`);
  }

  #isForLive(delivery: Delivery): boolean {
    return (
      isForAll(delivery) || this.#liveBranch === undefined || delivery.branches.includes(this.#liveBranch)
    );
  }

  #isLiveWanted(): boolean {
    return this.#deliveries.some((delivery) => this.#isForLive(delivery));
  }

  #note(learned: Omit<FetchReport, 'source'>): void {
    if (this.#report) Object.assign(this.#report, learned);
  }

  async #deliver(): Promise<void> {
    const { registry, limits } = this.#options;
    await registry.catchUp();
    const { git, gitState } = registry.get(this.#site);
    if (!git) throw new Problem('invalid', 'the site has no git settings');
    this.#report = { source: { url: git.url, branch: git.branch, directory: git.directory } };
    const fetch = { site: this.#site, git, folder: this.#mirror.folder, lease: this.#lease };
    const tips = new TipPublisher(this.#options, fetch);

    this.#liveBranch = refName(git.branch);
    if (git.previews.length === 0) return this.#updateLive(git, tips);
    const refs = await this.#mirror.listRefs(remoteOf(git), limits, this.#stop);
    this.#liveBranch = refs.followed.branch;
    // The repository answers and the live site has missed no push, so an earlier failure is over.
    if (gitState.tip && gitState.tip.commit === refs.followed.commit) this.#note({ failure: null });
    if (this.#isLiveWanted())
      await this.#updateLive(git, tips).catch((error: unknown) => {
        this.#liveResult = failed(error);
        this.#note({ failure: this.#liveResult.reason });
      });
    await this.#updatePreviews(git, refs, tips);
  }

  async #updateLive(git: GitSettings, tips: TipPublisher): Promise<void> {
    const tip = await this.#fetch(git);
    this.#liveBranch = tip.branch;
    if (!this.#isLiveWanted()) return;
    this.#liveResult = await tips.publishLive(tip, this.#mayRepublish());
    const { status, reason, mayPass } = this.#liveResult;
    const refusal = status === 'failed' ? reason : null;
    this.#note(mayPass ? { failure: reason } : { failure: null, tip: { commit: tip.commit, refusal } });
  }

  /** A sync replaces what was live when it was asked for. It does not undo a rollback that came while it waited. */
  #mayRepublish(): boolean {
    const { live } = this.#options.registry.get(this.#site);
    return this.#deliveries.some(
      ({ source, replaces }) => source === 'sync' && (!replaces || replaces === live?.id),
    );
  }

  async #updatePreviews(git: GitSettings, refs: RemoteRefs, tips: TipPublisher): Promise<void> {
    const { registry, publisher, maxPreviews } = this.#options;
    const { wanted, gone, stale } = planPreviews(git, registry.get(this.#site).previews, refs, maxPreviews);
    await publisher.removePreviews(this.#site, gone);
    const pushed = new Set(this.#deliveries.flatMap(({ branches }) => branches));
    for (const branch of pushed)
      if (!refs.branches.has(branch) && branch !== this.#liveBranch)
        this.#previewResults.set(branch, ignored('a branch was deleted, and its preview with it'));

    // A sync adds previews only up to the limit. Only a push may displace another branch's preview.
    const due = new Set([...(this.#deliveries.some(isForAll) ? stale : []), ...pushed]);
    for (const branch of wanted.filter((each) => due.has(each))) {
      const result = await this.#fetch({ ...git, branch: `refs/heads/${branch}` }).then(
        ({ commit }) => tips.publishPreview(commit, branch),
        failed,
      );
      this.#previewResults.set(branch, result);
      await this.#dropOldestPreviews();
    }
  }

  #dropOldestPreviews(): Promise<void> {
    const { registry, publisher, maxPreviews } = this.#options;
    const { previews } = registry.get(this.#site);
    const newest = previews.toSorted((a, b) => b.revision.createdAt - a.revision.createdAt);
    const surplus = newest.slice(maxPreviews).map(({ branch }) => branch);
    return publisher.removePreviews(this.#site, surplus);
  }

  #fetch(git: GitSettings): Promise<Tip> {
    return this.#mirror.fetch(remoteOf(git), this.#options.limits, this.#stop);
  }
}
