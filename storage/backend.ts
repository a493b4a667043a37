import type { FetchBlobs } from './blob-cache.js';
import type { ImportOptions, ImportResult, ImportSource } from './import/import.js';
import type { Purge } from './purges.js';
import type {
  Delivery,
  DeliveryOutcome,
  FetchReport,
  KnownForge,
  Revision,
  SettingChanges,
  Site,
  Token,
} from './records.js';
import type { ResultCache } from './result-cache.js';

export interface ListPage<Item> {
  items: Item[];
  next: string | null;
}

export interface ListRequest {
  cursor?: string;
  limit: number;
}

export interface SiteChanges {
  /** The number of the last change that this reflects. */
  version: number;
  /** The sites that changed, deleted ones included. Undefined if `sites` has every site there is. */
  names?: string[];
  sites: Site[];
}

export interface SiteStore {
  /** Without a version, it gives all sites. */
  changedSince(version: number | undefined): Promise<SiteChanges>;
  /** Creates the site if need be, and changes the settings that are given. */
  save(name: string, changes: SettingChanges, precondition: Pick<Precondition, 'mustExist'>): Promise<void>;
  remove(name: string): Promise<void>;
}

/** What must hold within a change's transaction. */
export interface Precondition {
  /** One of these revisions is live. `*` stands for any. */
  ifLive?: string[];
  /** The deploy token with this hash is still the site's. */
  tokenHash?: string;
  /** The site is still there. Otherwise a change creates it. */
  mustExist?: boolean;
  /** The site's deliveries are still run under this lease. */
  deliveryLease?: string;
}

/** Where a new revision goes. `held` is a preview that a check kept back, and a `draft` lasts until the next revision. */
export type Placement =
  { kind: 'live' | 'preview' | 'held' | 'draft' } | { kind: 'branch'; branch: string; label: string };

export interface CommitOptions extends Precondition {
  placement: Placement;
  /** How many revisions of the history stay, beside those that are shown. */
  keep: number;
  /** For an edit: the revision that it was made on. If another is live by now, nothing is added. */
  basedOn?: string | null;
  writerLease?: string;
}

export interface RevisionStore {
  /** One durable transaction, which also creates the site and drops old revisions. */
  add(revision: Revision, options: CommitOptions): Promise<'added' | 'dropped-others' | 'moved'>;
  activate(site: string, id: string, precondition: Precondition): Promise<Revision>;
  removePreviews(site: string, branches: string[]): Promise<void>;
  get(site: string, id: string): Promise<Revision | undefined>;
  /** The one before it in the history. */
  before(site: string, id: string): Promise<Revision | undefined>;
  lastFromGit(site: string): Promise<Revision | undefined>;
  list(site: string, page: ListRequest): Promise<ListPage<Revision>>;
  /** Removes a revision that is not live, and any branch's preview that shows it. */
  purge(site: string, id: string): Promise<void>;
  /** The purges that the log of changes still has. */
  listPurges(): Promise<Purge[]>;
  /** Whether every revision that was made from this git commit has been purged. */
  isCommitPurged(site: string, commit: string): Promise<boolean>;
}

export interface TokenStore {
  add(token: Token, hash: string): Promise<void>;
  list(site: string, page: ListRequest): Promise<ListPage<Token>>;
  findSite(hash: string): Promise<string | undefined>;
  /** Returns whether the token existed. */
  remove(site: string, id: string): Promise<boolean>;
}

export interface DeliveryStore {
  /**
   * Adds a delivery. For a repeated forge id it returns the earlier one, which is queued again if it had
   * failed or was ignored. `forge` is the sender of a webhook, which the site remembers.
   */
  add(delivery: Delivery, forge?: KnownForge): Promise<Delivery>;
  list(site: string, page: ListRequest): Promise<ListPage<Delivery>>;
  /** The sites with unfinished deliveries, soonest first. */
  due(): Promise<{ site: string; dueAt: number }[]>;
  /** Leases all of a site's unfinished deliveries until a time, and gives them. None, while another lease lasts. */
  claim(site: string, lease: string, until: number): Promise<Delivery[]>;
  renew(site: string, lease: string, until: number): Promise<void>;
  /** Records the outcomes and ends the lease. It does nothing if another lease has taken over. */
  settle(site: string, lease: string, outcomes: DeliveryOutcome[], report?: FetchReport): Promise<void>;
}

/** Removes the blobs that no revision and no pinned tree has. */
export interface BlobSweeper {
  /** False if another replica is collecting. */
  begin(pinned: string[]): Promise<boolean>;
  /** Deletes one batch, unless it must wait for another replica. No import of this replica may run meanwhile. */
  sweep(pinned: string[], isUrgent: boolean): Promise<'more' | 'wait' | 'done'>;
  /** True if another replica's pin has kept blobs, so that another collection must follow. */
  end(): Promise<boolean>;
}

/** What a replica does because there are others. */
export interface Cluster {
  /** Resolves when the store may have changed, and soon in any case. */
  waitForChange(): Promise<{ hasReconnected: boolean }>;
  /** Tells the last change that this replica has seen and the trees that it is reading, and renews its leases. */
  report(seen: number, pinned: string[]): Promise<void>;
  /** Gives a lease, during which no replica sweeps. */
  beginWriting(): Promise<string>;
  endWriting(lease: string): Promise<void>;
  /** Resolves once every other replica has seen the change `version`, or has had the time of a lease to do so. */
  waitForOthers(version: number): Promise<void>;
  /** Erases this replica's copies of blobs. Those that are still needed are fetched again. */
  eraseCopies(): Promise<void>;
}

export interface Backend {
  /** These two are there with PostgreSQL alone. */
  cluster?: Cluster;
  fetchBlobs?: FetchBlobs;
  sweeper: BlobSweeper;
  sites: SiteStore;
  revisions: RevisionStore;
  tokens: TokenStore;
  deliveries: DeliveryStore;
  cache: Pick<ResultCache, 'forget'>;
  /** Stores the files and their tree. With `scratch`, they go into that scratch store and not the main one. */
  import(source: ImportSource, options: ImportOptions, scratch?: string): Promise<ImportResult>;
  /** Puts the blobs so far on the disk. A revision's commit does that too, so this only does it sooner. */
  flushBlobs(): Promise<void>;
  /** The given hashes that no revision of the site has. */
  missingBlobs(site: string, hashes: string[]): Promise<string[]>;
  /** The size of the distinct files in all of a site's revisions. */
  siteBytes(site: string): Promise<number>;
  /** The size of the `needed` trees. If the history does not fit beside them, also how many of its newest revisions do. */
  fitHistory(
    site: string,
    needed: string[],
    maxBytes: number,
  ): Promise<{ neededBytes: number; fitting?: number }>;
  /** Resolves if the database answers. */
  ping(): Promise<void>;
  close(): Promise<void>;
}
