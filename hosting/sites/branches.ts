/** Which branches get a preview, and under what name. */

import picomatch from 'picomatch';
import { sha256 } from '../../common/hash.js';
import type { GitSettings } from '../../storage/records.js';
import { isSiteName } from './addresses.js';

const HASH_LENGTH = 10;
const DNS_LABEL = 63;
/** Matches names that look like a revision's id (`0123456789ab`), a hashed label (`a-0123456789`) or Punycode (`xn`). */
const RESERVED = /^[\da-f]{12}$|(^|-)[\da-f]{10}$|^xn$/;

/** Whether the settings give a branch a preview. A pattern that begins with `!` excludes branches. */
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

/** A branch's part of its preview's host name: its own name if that fits, and otherwise a short form with a hash. */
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
