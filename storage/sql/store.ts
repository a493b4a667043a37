/** The tables, and the little that differs between the two databases. The queries in this folder run on both. */

import type { Generated, Kysely } from 'kysely';
import type { Cluster } from '../backend.js';
import type { BlobTable } from '../blob-rows.js';
import type { Delivery, Site } from '../records.js';

interface SiteRows {
  sequence: Generated<number>;
  id: string;
  site: string;
  created_at: number;
}

export interface Tables {
  blobs: { hash: string; size: number; parts: string | null; data: Buffer | null };
  sites: {
    name: string;
    dialect: string | null;
    base_url: string | null;
    is_default: number;
    live: string | null;
    created_at: number;
    git: string | null;
    webhook_secret: string | null;
    access: Generated<Site['access']>;
    password_hash: string | null;
    require_check: Site['requireCheck'];
    is_encrypted: Generated<number>;
    git_state: string | null;
  };
  revisions: SiteRows & {
    tree: string;
    dialect: string;
    files: number;
    diagnostics: string;
    git_commit: string | null;
    stays_plain: number;
    in_history: number;
    is_held: number;
  };
  previews: { site: string; branch: string; label: string; revision: string };
  domains: { domain: string; site: string; position: number };
  tokens: SiteRows & { name: string | null; hash: string };
  deliveries: SiteRows & {
    source: string;
    forge_id: string | null;
    branches: string;
    replaces: string | null;
    status: Delivery['status'];
    reason: string | null;
    revision: string | null;
    attempts: number;
    due_at: number | null;
    lease: string | null;
    leased_until: number | null;
  };
  git_blobs: { site: string; oid: string; hash: string | null };
  changes: { sequence: Generated<number>; site: string };
}

export type Sql = Kysely<Tables>;

export interface SqlStore {
  db: Sql;
  /** A durable transaction. Only one runs at a time, among all replicas, so it may read and then decide. */
  write<Result>(run: (db: Sql) => Promise<Result>): Promise<Result>;
  blobs: BlobTable;
  /** Present where blobs are not on the disk as soon as they are inserted. */
  flushBlobs?(): Promise<void>;
  /** Present where several replicas share the store. */
  replicas?: Replicas;
  /** Gives the space of deleted rows back to the disk. */
  shrink(): Promise<void>;
  close(): Promise<void>;
}

/** What keeps one replica's garbage collection from harming the others. */
export interface Replicas extends Cluster {
  /** Within a commit: throws if a writer's lease has lapsed. */
  checkWriter(db: Sql, lease: string): Promise<void>;
  /** False if another replica is collecting. */
  beginCollecting(): Promise<boolean>;
  /**
   * Runs `sweep` with the trees that replicas are reading, while none writes. It does not run if one is writing, or has not
   * yet seen the change `version`; with `isUrgent`, new writers then wait for it. Returns whether it ran.
   */
  whileQuiet(
    version: number,
    isUrgent: boolean,
    sweep: (db: Sql, pinned: string[]) => Promise<void>,
  ): Promise<boolean>;
  endCollecting(): Promise<void>;
}
