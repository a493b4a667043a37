/** Which of a remote's refs a site follows. */

import type { Remote } from './remote.js';

export interface Tip {
  commit: string;
  /** The branch or tag. Undefined if the remote does not say which branch its HEAD points to. */
  branch?: string;
}

export interface RemoteRefs {
  /** The commit at each branch. */
  branches: Map<string, string>;
  /** What a fetch would bring. It has no commit if the remote lacks that branch. */
  followed: Partial<Tip>;
}

/** Captures the default branch in what `ls-remote --symref` prints. */
export const DEFAULT_BRANCH = /^ref: refs\/heads\/(\S+)\tHEAD/m;
/** Matches the start of `refs/heads/main` or `refs/tags/v1`. */
const REF_FOLDER = /^refs\/(heads|tags)\//;
/** Matches a commit's whole id, in SHA-1 or SHA-256. */
const COMMIT_ID = /^([\da-f]{40}|[\da-f]{64})$/;

/** The short name of the branch or tag that a site follows. Undefined if it follows the remote's default. */
export const refName = (branch: string | null): string | undefined =>
  branch === null || branch === 'HEAD' ? undefined : branch.replace(REF_FOLDER, '');

/** The refs that a remote's settings can mean, in order: a branch wins over a tag of the same name. */
export function refsToTry({ ref, branch }: Remote, defaultBranch: string | undefined): string[] {
  if (ref) return [ref];
  if (!branch || !refName(branch)) return [defaultBranch ? `refs/heads/${defaultBranch}` : 'HEAD'];
  if (REF_FOLDER.test(branch)) return [branch];
  return [`refs/heads/${branch}`, `refs/tags/${branch}`, ...(COMMIT_ID.test(branch) ? [branch] : [])];
}

/** Reads what `ls-remote --symref` prints. */
export function parseRefs(listing: string, remote: Remote): RemoteRefs {
  const commits = new Map<string, string>();
  const branches = new Map<string, string>();
  for (const [, commit = '', ref = ''] of listing.matchAll(/^(\w+)\t(.+)$/gm)) {
    // An annotated tag is listed twice, and the second line, which ends in `^{}`, has its commit.
    commits.set(ref.replace('^{}', ''), commit);
    if (ref.startsWith('refs/heads/')) branches.set(ref.slice('refs/heads/'.length), commit);
  }
  const branch = refName(remote.branch) ?? DEFAULT_BRANCH.exec(listing)?.[1];
  const commit = refsToTry(remote, branch)
    .map((ref) => (COMMIT_ID.test(ref) ? ref : commits.get(ref)))
    .find(Boolean);
  return { branches, followed: { branch, commit } };
}
