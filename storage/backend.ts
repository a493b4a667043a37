import type { ImportOptions, ImportResult, ImportSource } from './import/import.js';
import type { Delivery, DeliveryOutcome, Revision, Site, SiteSettings, Token } from './records.js';
import type { ResultCache } from './result-cache.js';

export interface ListPage<Item> {
  items: Item[];
  next: string | null;
}

export interface ListRequest {
  cursor?: string;
  limit: number;
}

export interface SiteStore {
  all(): Promise<Site[]>;
  get(name: string): Promise<Site | undefined>;
  /** Creates the site if need be, and changes the settings that are given. */
  save(name: string, changes: Partial<SiteSettings>): Promise<void>;
  remove(name: string): Promise<void>;
}

export interface RevisionStore {
  /**
   * In one durable transaction: creates the site if need be, adds and activates the revision, and drops all
   * but the live one and the newest `keep`. Returns whether any was dropped.
   */
  add(revision: Revision, options: { activate: boolean; keep: number; tokenHash?: string }): Promise<boolean>;
  get(site: string, id: string): Promise<Revision | undefined>;
  lastFromGit(site: string): Promise<Revision | undefined>;
  list(site: string, page: ListRequest): Promise<ListPage<Revision>>;
  /** Here and in `add`, a `tokenHash` makes the transaction fail unless that deploy token is still the site's. */
  activate(site: string, id: string, tokenHash?: string): Promise<void>;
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
   * failed or was ignored.
   */
  add(delivery: Delivery): Promise<Delivery>;
  list(site: string, page: ListRequest): Promise<ListPage<Delivery>>;
  /** The sites with unfinished deliveries, soonest first. */
  due(): Promise<{ site: string; dueAt: number }[]>;
  /** Marks all of a site's unfinished deliveries as running, and gives them. */
  claim(site: string): Promise<Delivery[]>;
  settle(outcomes: DeliveryOutcome[]): Promise<void>;
}

/** Removes the blobs that no revision and no pinned tree has. */
export interface BlobSweeper {
  begin(pinned: string[]): Promise<void>;
  /** Deletes one batch, and returns whether more remain. No import may run meanwhile. */
  sweep(pinned: string[]): Promise<boolean>;
  end(): Promise<void>;
}

export interface Backend {
  sweeper: BlobSweeper;
  sites: SiteStore;
  revisions: RevisionStore;
  tokens: TokenStore;
  deliveries: DeliveryStore;
  cache: Pick<ResultCache, 'forget'>;
  /** Stores the files and their tree. With `scratch`, they go into that scratch store and not the main one. */
  import(source: ImportSource, options: ImportOptions, scratch?: string): Promise<ImportResult>;
  /** The given hashes that no revision of the site has. */
  missingBlobs(site: string, hashes: string[]): Promise<string[]>;
  /** Resolves if the database answers. */
  ping(): Promise<void>;
  close(): Promise<void>;
}
