/** What the rest of lazypress knows of storage. It is all asynchronous, and none of it is SQLite's. */
import { randomBytes } from 'node:crypto';
import type { Diagnostic } from './problem.js';

/** The id of a revision, a delivery or a token. It fits in a DNS label beside a site's name. */
export const newId = (): string => randomBytes(6).toString('hex');

export interface GitSettings {
  url: string;
  branch: string | null;
  directory: string | null;
  token: string | null;
}

export interface SiteSettings {
  dialect: string | null;
  baseUrl: string | null;
  domains: string[];
  default: boolean;
  git: GitSettings | null;
  webhookSecret: string | null;
}

export interface Site extends SiteSettings {
  name: string;
  live: Revision | null;
  createdAt: number;
}

export interface Revision {
  id: string;
  site: string;
  tree: string;
  dialect: string;
  files: number;
  commit: string | null;
  diagnostics: Diagnostic[];
  createdAt: number;
}

export interface Token {
  id: string;
  site: string;
  name: string | null;
  createdAt: number;
}

export const DELIVERY_STATUSES = ['queued', 'running', 'published', 'ignored', 'failed'] as const;

export interface Delivery {
  id: string;
  site: string;
  /** A forge's name, or `sync`. */
  source: string;
  /** The forge's own id for it, by which a repeat is known. */
  forgeId: string | null;
  /** Those that were pushed to. */
  branches: string[];
  status: (typeof DELIVERY_STATUSES)[number];
  reason: string | null;
  revision: string | null;
  attempts: number;
  /** When to fetch for it. Null once nothing more will be done. */
  dueAt: number | null;
  createdAt: number;
}

export type Outcome = Pick<Delivery, 'id' | 'status' | 'reason' | 'revision' | 'dueAt'>;

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export interface PageRequest {
  cursor?: string;
  limit: number;
}

export interface Sites {
  all(): Promise<Site[]>;
  get(name: string): Promise<Site | undefined>;
  /** Creates the site if need be, and changes the settings that are given. */
  save(name: string, changes: Partial<SiteSettings>): Promise<void>;
  remove(name: string): Promise<void>;
}

export interface Revisions {
  /**
   * One durable transaction: creates the site if need be, adds the revision, moves the pointer, and drops all but the
   * live one and the newest `keep`. It says whether any was dropped.
   */
  add(revision: Revision, options: { activate: boolean; keep: number }): Promise<boolean>;
  get(site: string, id: string): Promise<Revision | undefined>;
  lastFromGit(site: string): Promise<Revision | undefined>;
  list(site: string, page: PageRequest): Promise<Page<Revision>>;
  activate(site: string, id: string): Promise<void>;
}

export interface Tokens {
  add(token: Token, hash: string): Promise<void>;
  list(site: string, page: PageRequest): Promise<Page<Token>>;
  siteOf(hash: string): Promise<string | undefined>;
  /** Whether there was such a token. */
  remove(site: string, id: string): Promise<boolean>;
}

export interface Deliveries {
  /** A repeat gives the earlier delivery, which is queued again if it had failed. */
  add(delivery: Delivery): Promise<Delivery>;
  list(site: string, page: PageRequest): Promise<Page<Delivery>>;
  /** The sites with unfinished deliveries, soonest first. */
  due(): Promise<{ site: string; dueAt: number }[]>;
  /** Marks all of a site's unfinished deliveries as running, and gives them. */
  claim(site: string): Promise<Delivery[]>;
  settle(outcomes: Outcome[]): Promise<void>;
}

/** Removes the blobs that no revision and no pinned tree has. */
export interface Collector {
  begin(pinned: string[]): Promise<void>;
  /** One short step, during which nothing may be imported. It says whether there is more to do. */
  sweep(pinned: string[]): Promise<boolean>;
  end(): Promise<void>;
}

export interface Store {
  collector: Collector;
  sites: Sites;
  revisions: Revisions;
  tokens: Tokens;
  deliveries: Deliveries;
  /** Resolves if the database answers. */
  ping(): Promise<void>;
}

/** A render's or derivation's product, with what is needed to tell whether it still holds. */
export interface CachedResult {
  site: string;
  task: string;
  key: string;
  reads: string;
  hash: string;
  diagnostics: Diagnostic[];
  body: Buffer;
}

/** A stored result without its body, which `id` fetches. */
export interface Trace extends Pick<CachedResult, 'key' | 'reads' | 'hash' | 'diagnostics'> {
  id: number;
}

export interface ResultCache {
  /** For each list of reads that runs of a task have made, the newest such result. Newest first. */
  traces(task: string): Promise<Trace[]>;
  trace(task: string, key: string): Promise<Trace | undefined>;
  /** Undefined if the result has been dropped. */
  body(id: number): Promise<Buffer | undefined>;
  /** Adds results, and drops the oldest ones beyond the size bound. */
  add(results: CachedResult[]): Promise<void>;
  forget(site: string): Promise<void>;
}
