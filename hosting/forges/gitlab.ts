import { createHmac } from 'node:crypto';
import * as z from 'zod';
import { Problem } from '../../common/problem.js';
import { isSameSecret } from '../../common/same-secret.js';
import { secretOf } from '../../storage/git/remote.js';
import { callForge } from './client.js';
import { readRefUpdate, refUpdate, rootOf } from './events.js';
import type { Forge, Push, Signature } from './forge.js';

/** Standard Webhooks leaves the tolerance to the receiver, and its own libraries allow five minutes. */
const TOLERANCE_SECONDS = 300;
const KEY_PREFIX = 'whsec_';
/** Matches what GitLab's API answers to a request with no token. */
const UNAUTHORIZED = /"message":\s*"401 Unauthorized"/;

const project = z
  .object({
    default_branch: z.string().nullish(),
    web_url: z.string().nullish(),
    path_with_namespace: z.string().nullish(),
  })
  .nullish();

const push = refUpdate.extend({ project, repository: project }).transform(
  (event): Push => ({
    changes: readRefUpdate(event),
    defaultBranch: event.project?.default_branch ?? event.repository?.default_branch ?? undefined,
    root: rootOf(event.project?.web_url, event.project?.path_with_namespace),
  }),
);

/** The header may list several signatures, while a key is being replaced. */
const verifyStandardWebhook: Signature['verify'] = (signatures, secret, { body, header }) => {
  const key = secret.startsWith(KEY_PREFIX) ? Buffer.from(secret.slice(KEY_PREFIX.length), 'base64') : secret;
  const timestamp = header('webhook-timestamp');
  const expected = createHmac('sha256', key)
    .update(`${header('webhook-id')}.${timestamp}.`)
    .update(body)
    .digest('base64');
  const isSigned = signatures.split(' ').some((signature) => isSameSecret(signature, `v1,${expected}`));
  if (key.length === 0 || !isSigned) return false;
  if (Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS) return true;
  throw new Problem(
    'unauthorized',
    "the webhook's timestamp is more than five minutes from the service's clock",
  );
};

export const gitlab: Forge = {
  name: 'gitlab',
  hosts: /gitlab/,
  hostAliases: new Map([
    ['altssh.gitlab.com', 'gitlab.com'],
    ['www.gitlab.com', 'gitlab.com'],
  ]),
  webhooks: {
    // GitLab sends both headers if it has both kinds of token, and the site's secret may be either.
    signatures: [
      { header: 'webhook-signature', verify: verifyStandardWebhook },
      { header: 'x-gitlab-token', verify: isSameSecret },
    ],
    eventHeader: 'x-gitlab-event',
    idHeaders: ['idempotency-key', 'webhook-id', 'x-gitlab-event-uuid'],
    events: new Map([
      ['Push Hook', push],
      ['Tag Push Hook', push],
    ]),
  },
  api: {
    findRoot,
    address: (root) => `${root}/api/v4`,
    authorization: (token) => `Bearer ${secretOf(token)}`,
    postStatus: (client, repository, status) =>
      client.post(`/projects/${encodeURIComponent(repository)}/statuses/${status.commit}`, {
        state: status.isSuccess ? 'success' : 'failed',
        name: status.name,
        ref: status.ref,
        description: status.description,
        target_url: status.url,
      }),
  },
};

/**
 * In `/a/b/c`, the first name is either a group or the path that GitLab is installed under. Each place where the API
 * could be is therefore asked, without the token.
 */
async function findRoot({ origin, hostname, pathname }: URL): Promise<string> {
  const folders = pathname.split('/').slice(1, -2);
  if (hostname === 'gitlab.com' || folders.length === 0) return origin;
  let isDown = false;
  for (let depth = 0; depth <= folders.length; depth++) {
    const root = [origin, ...folders.slice(0, depth)].join('/');
    const { status, text } = await callForge(`${root}/api/v4/version`);
    if (status === 401 && UNAUTHORIZED.test(text)) return root;
    isDown ||= status >= 500;
  }
  if (isDown) throw new Error("GitLab's API could not be found, as its server is failing");
  // A proxy may let only a part of the API through.
  return origin;
}
