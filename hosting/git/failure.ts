import type { Site } from '../../storage/records.js';

/** Why a site's live revision may be behind its repository, or null if nothing is known to be wrong. */
export function findGitFailure({ gitState: { failure, tip }, live }: Site): string | null {
  // A commit that a check refused may have been made live by hand since.
  const refusal = tip?.commit === live?.commit ? undefined : tip?.refusal;
  return failure ?? refusal ?? null;
}
