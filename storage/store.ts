/** What the rest of lazypress knows of storage. It is all asynchronous, and none of it is SQLite's. */
import type { Diagnostic } from './problem.js';

export interface SiteSettings {
  dialect: string | null;
  baseUrl: string | null;
  default: boolean;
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
  diagnostics: Diagnostic[];
  createdAt: number;
}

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
  /** One durable transaction: creates the site if need be, adds the revision, moves the pointer. */
  add(revision: Revision, options: { activate: boolean }): Promise<void>;
  get(site: string, id: string): Promise<Revision | undefined>;
}

export interface Store {
  sites: Sites;
  revisions: Revisions;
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

export interface ResultCache {
  /** The distinct lists of reads that earlier runs of a task made, newest first. */
  readLists(task: string): Promise<string[]>;
  get(key: string): Promise<Pick<CachedResult, 'hash' | 'diagnostics' | 'body'> | undefined>;
  /** Adds results, and drops the oldest ones beyond the size bound. */
  add(results: CachedResult[]): Promise<void>;
  forget(site: string): Promise<void>;
}
