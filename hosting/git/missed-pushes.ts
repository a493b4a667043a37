/** Finds the pushes whose webhooks did not arrive, since a forge does not send one again by itself. */

import { Mirror } from '../../storage/git/mirror.js';
import type { Site } from '../../storage/records.js';
import { remoteOf } from '../forges/repository.js';
import type { DeliveryRunOptions } from './delivery-run.js';
import { planPreviews } from './previews.js';

/**
 * Resolves to the `branches` of the delivery that would bring a site up to date, or to undefined if it needs none.
 * An empty list asks for everything.
 */
export async function findMissedPushes(
  { storage, limits, maxPreviews }: DeliveryRunOptions,
  { name, git, gitState, webhookSecret, live, previews }: Site,
  stop: AbortSignal,
): Promise<string[] | undefined> {
  // Without a webhook, a push is not meant to publish: its owner chooses when to sync.
  if (!git || !webhookSecret) return undefined;
  const seen = gitState.tip?.commit ?? (await storage.backend.revisions.lastFromGit(name))?.commit;
  // A site that has only ever been uploaded has no commit to tell a push by, and must not be replaced on a guess.
  if (live && !seen) return undefined;
  if (gitState.failure) return [];

  const refs = await storage
    .withTemporaryFolder((folder) => new Mirror(folder, name).listRefs(remoteOf(git), limits, stop))
    .catch(() => undefined);
  // The delivery will record why the repository cannot be read, and try again.
  if (!refs?.followed.commit) return [];
  const { branch, commit } = refs.followed;
  const { gone, stale } = planPreviews(git, previews, refs, maxPreviews);
  if (commit !== seen) return branch ? [branch, ...gone, ...stale] : [];
  return gone.length + stale.length > 0 ? [...gone, ...stale] : undefined;
}
