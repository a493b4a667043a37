import { refName } from '../../storage/git/refs.js';
import type { GitSettings } from '../../storage/records.js';
import type { Push } from '../forges/forge.js';
import { wantsPreview } from '../sites/branches.js';
import type { FetchRequest } from './delivery-queue.js';

/** Picks out what concerns a site in a forge's event, and says why if that needs no fetch. */
export function judgePush(
  git: GitSettings | null,
  { changes, defaultBranch }: Push,
): Pick<FetchRequest, 'branches' | 'ignored'> {
  const configured = refName(git?.branch ?? null);
  const followed = configured ?? defaultBranch;
  const hasPreview = (branch: string): boolean =>
    wantsPreview({ previews: git?.previews ?? [], branch: followed ?? null }, branch);
  const branches = changes
    .filter(({ kind, name, isDeleted }) =>
      kind === 'tag' ? !isDeleted && name === configured : !isDeleted || hasPreview(name),
    )
    .map(({ name }) => name);

  const [first] = changes;
  if (!first) return { branches, ignored: 'no branch or tag was pushed' };
  if (branches.length === 0)
    return { branches, ignored: `a ${first.kind} was ${first.isDeleted ? 'deleted' : 'pushed'}` };
  const isWanted = !followed || branches.includes(followed) || branches.some(hasPreview);
  return { branches, ignored: isWanted ? undefined : `the site follows ${followed}` };
}
