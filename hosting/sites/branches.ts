/** Which branches get a preview, and under what name. */

import picomatch from 'picomatch';
import { sha256 } from '../../common/hash.js';
import type { GitSettings } from '../../storage/records.js';
import { isSiteName } from './addresses.js';

const HASH_LENGTH = 10;
const DNS_LABEL = 63;
/** These could be taken for a revision's id, for a label with a hash, or for Punycode. */
const RESERVED = /^[\da-f]{12}$|(^|-)[\da-f]{10}$|^xn$/;

/** A pattern that begins with `!` leaves branches out. */
export function wantsPreview(
  { previews, branch: followed }: Pick<GitSettings, 'previews' | 'branch'>,
  branch: string,
): boolean {
  const matches = (pattern: string): boolean =>
    pattern !== '' && picomatch.isMatch(branch, pattern, { dot: true });
  return (
    branch !== followed &&
    previews.some((pattern) => !pattern.startsWith('!') && matches(pattern)) &&
    !previews.some((pattern) => pattern.startsWith('!') && matches(pattern.slice(1)))
  );
}

/** The branch's own name if that fits in a host name beside the site's, and otherwise a short form with a hash. */
export function branchLabel(branch: string, site: string): string {
  const room = DNS_LABEL - `--${site}`.length;
  if (isSiteName(branch) && branch.length <= room && !RESERVED.test(branch)) return branch;
  const words = branch.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const stem = words
    .join('-')
    .slice(0, Math.max(0, room - HASH_LENGTH - 1))
    .replace(/-$/, '');
  return [stem, sha256(branch).slice(0, HASH_LENGTH)].filter(Boolean).join('-');
}
