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
