import type { Repository } from '../contract/rule.js';

/** One tree of sources under one set of settings: everything that its outputs can depend on. */
export interface Snapshot {
  /** Two snapshots with the same id have the same outputs. */
  id: string;
  /** The site that owns the cached results and the job queue. Absent for a one-shot render. */
  site?: string;
  /** Names the live site or branch preview that shows the snapshot. Snapshots in one slot can share cached responses. */
  slot?: string;
  /** The id of a one-shot render's scratch store. Its results are not cached. */
  scratch?: string;
  /** True while the revision is being published. Its jobs then go first. */
  isPublishing?: boolean;
  tree: string;
  dialect?: string;
  /** True for a site that was `plain` before its own kind had a dialect. */
  staysPlain?: boolean;
  baseUrl?: string;
  /** The site's address on the service. */
  address?: string;
  repository?: Repository;
  clock: number;
}

/** A URL path. `raw` is as the client sent it, for redirects that pass a part of it on. */
export interface RequestPath {
  decoded: string;
  raw: string;
}

/** `/a/` and `/a/index.html` are one output, so both become `/a/`. */
export const canonicalPath = (path: string): string =>
  path.endsWith('/index.html') ? path.slice(0, -'index.html'.length) : path;

/** Identifies the response to a decoded URL path. */
export const responseKey = (snapshot: Snapshot, path: string): string => snapshot.id + canonicalPath(path);
