/** Shows a delivery's outcome on its commit, at the repository's own forge. */

import type { GitSettings, KnownForge } from '../../storage/records.js';
import { openRepository } from './repository.js';

export interface CommitOutcome {
  site: string;
  commit: string;
  branch?: string;
  isPreview: boolean;
  /** What is wrong with the commit. Absent if nothing is. */
  failure?: string;
  url: string;
}

/** GitHub refuses a longer description. */
const MAX_DESCRIPTION = 140;
/** Matches what some forge's database refuses: a control character, or either half of one such as an emoji. */
const UNSTORABLE = /[^ -\ud7ff\ue000-\uffff]+/g;

export async function reportStatus(
  git: GitSettings,
  forge: KnownForge | undefined,
  { site, commit, branch, isPreview, failure, url }: CommitOutcome,
): Promise<void> {
  const { api, client, path } = await openRepository(git, forge);
  await api.postStatus(client, path, {
    commit,
    ref: branch,
    // One commit can be on the live branch and on another, with a different outcome on each.
    name: isPreview ? `lazypress/${site}/preview` : `lazypress/${site}`,
    isSuccess: failure === undefined,
    description: (failure ?? 'Published').replace(UNSTORABLE, ' ').slice(0, MAX_DESCRIPTION),
    url,
  });
}
