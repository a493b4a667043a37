import type { RemoteRefs } from '../../storage/git/refs.js';
import { isBranchName } from '../../storage/git/remote.js';
import type { BranchPreview, GitSettings } from '../../storage/records.js';
import { wantsPreview } from '../sites/branches.js';

export interface PreviewPlan {
  /** The repository's branches that the settings give a preview. */
  wanted: string[];
  /** The previews whose branches are deleted, or no longer wanted. */
  gone: string[];
  /** The wanted branches whose previews are behind, and as many that have none as there is room for. */
  stale: string[];
}

/** Compares a site's previews with its repository's branches. */
export function planPreviews(
  git: GitSettings,
  previews: BranchPreview[],
  { branches, followed }: RemoteRefs,
  maxPreviews: number,
): PreviewPlan {
  const settings = { previews: git.previews, branch: followed.branch ?? null };
  const wanted = [...branches.keys()].filter(
    (branch) => isBranchName(branch) && wantsPreview(settings, branch),
  );
  const shown = new Map(previews.map(({ branch, revision }) => [branch, revision.commit]));
  const kept = wanted.filter((branch) => shown.has(branch));
  const behind = kept.filter((branch) => shown.get(branch) !== branches.get(branch));
  const missing = wanted.filter((branch) => !shown.has(branch));
  return {
    wanted,
    gone: [...shown.keys()].filter((branch) => !kept.includes(branch)),
    stale: [...behind, ...missing.slice(0, Math.max(0, maxPreviews - kept.length))],
  };
}
