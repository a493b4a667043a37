/** Purges, and what they add to the backend. */

export interface Purge {
  site: string;
  revision: string;
}

/**
 * A purge is announced in the log of changed sites, under a name such as `notes/purged/0123456789ab`. No site can have
 * that name, so a replica of an older version passes over it.
 */
export const PURGE_MARK = '/purged/';

export const purgeName = ({ site, revision }: Purge): string => site + PURGE_MARK + revision;

declare module './backend.js' {
  interface RevisionStore {
    /** Removes a revision that is not live, and any branch's preview that shows it. */
    purge(site: string, id: string): Promise<void>;
    /** The purges that the log of changes still has. */
    listPurges(): Promise<Purge[]>;
    /** Whether every revision that was made from this git commit has been purged. */
    isCommitPurged(site: string, commit: string): Promise<boolean>;
  }

  interface Cluster {
    /** Resolves once every other replica has seen the change `version`, or has had the time of a lease to do so. */
    waitForOthers(version: number): Promise<void>;
    /** Erases this replica's copies of blobs. Those that are still needed are fetched again. */
    eraseCopies(): Promise<void>;
  }
}
