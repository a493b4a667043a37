/** How each forge signs a webhook and describes a push. */
import { createHmac } from 'node:crypto';
import * as z from 'zod';
import { Problem } from '../../common/problem.js';
import { isSameSecret } from '../../common/same-secret.js';

export interface Push {
  /** The branches that have a new tip. */
  branches: string[];
  deleted: string[];
  /** What the event was, if no branch has a new tip. */
  instead: string;
  defaultBranch?: string;
}

export interface Webhook {
  body: Buffer;
  /** The JSON: the body, or its `payload` field if it is a form. */
  payload: string;
  header(name: string): string;
}

export interface Forge {
  name: string;
  signatureHeader: string;
  eventHeader: string;
  /** The headers that identify a delivery across redeliveries. The first one present counts. */
  idHeaders: string[];
  pushEvent: string;
  /** Whether the signature header proves that the sender has the secret. */
  verify(signature: string, secret: string, webhook: Webhook): boolean;
  push: z.ZodType<Push>;
}

/** Standard Webhooks leaves the tolerance to the receiver, and its own libraries allow five minutes. */
const TOLERANCE_SECONDS = 300;

const hmac = (secret: string, text: Buffer | string): string =>
  createHmac('sha256', secret).update(text).digest('hex');

const verifyNamedHmac: Forge['verify'] = (signature, secret, { body }) =>
  isSameSecret(signature, `sha256=${hmac(secret, body)}`);

/** For a form, Gitea and Forgejo sign the JSON within it and not the body. */
const verifyGitea: Forge['verify'] = (signature, secret, { body, payload }) =>
  [body, payload].some((signed) => isSameSecret(signature, hmac(secret, signed)));

/** The header may list several signatures, while a key is being replaced. */
const verifyStandardWebhook: Forge['verify'] = (signatures, secret, { body, header }) => {
  const key = secret.startsWith('whsec_') ? Buffer.from(secret.slice('whsec_'.length), 'base64') : secret;
  const timestamp = header('webhook-timestamp');
  const expected = createHmac('sha256', key)
    .update(`${header('webhook-id')}.${timestamp}.`)
    .update(body)
    .digest('base64');
  if (
    key.length === 0 ||
    !signatures.split(' ').some((signature) => isSameSecret(signature, `v1,${expected}`))
  )
    return false;
  if (Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS) return true;
  throw new Problem(
    'unauthorized',
    "the webhook's timestamp is more than five minutes from the service's clock",
  );
};

const repository = z.object({ default_branch: z.string().nullish() }).nullish();

const refPush = z
  .object({
    ref: z.string(),
    after: z.string().nullish(),
    deleted: z.boolean().nullish(),
    repository,
    project: repository,
  })
  .transform(({ ref, after, deleted, repository, project }): Push => {
    const branch = /^refs\/heads\/(.+)/.exec(ref)?.[1];
    const isDeleted = deleted || /^0+$/.test(after ?? '');
    return {
      branches: branch && !isDeleted ? [branch] : [],
      deleted: branch && isDeleted ? [branch] : [],
      instead: branch ? 'a branch was deleted' : 'a tag was pushed',
      defaultBranch: project?.default_branch ?? repository?.default_branch ?? undefined,
    };
  });

const bitbucketRef = z.object({ type: z.string(), name: z.string() }).nullish();
const bitbucketPush = z
  .object({ push: z.object({ changes: z.array(z.object({ new: bitbucketRef, old: bitbucketRef })) }) })
  .transform(
    ({ push: { changes } }): Push => ({
      branches: changes.flatMap((change) => (change.new?.type === 'branch' ? change.new.name : [])),
      deleted: changes.flatMap((change) =>
        !change.new && change.old?.type === 'branch' ? change.old.name : [],
      ),
      instead: changes.some((change) => change.new) ? 'a tag was pushed' : 'a branch was deleted',
    }),
  );

const giteaLike = (name: string): Forge => ({
  name,
  signatureHeader: `x-${name}-signature`,
  eventHeader: `x-${name}-event`,
  idHeaders: [`x-${name}-delivery`],
  pushEvent: 'push',
  verify: verifyGitea,
  push: refPush,
});

const gitlab = {
  name: 'gitlab',
  eventHeader: 'x-gitlab-event',
  idHeaders: ['idempotency-key', 'webhook-id', 'x-gitlab-event-uuid'],
  pushEvent: 'Push Hook',
  push: refPush,
};

/** In the order in which they are recognised: Forgejo also sends Gitea's headers, and both send GitHub's. */
export const FORGES: Forge[] = [
  giteaLike('forgejo'),
  giteaLike('gitea'),
  { ...giteaLike('github'), signatureHeader: 'x-hub-signature-256', verify: verifyNamedHmac },
  { ...gitlab, signatureHeader: 'webhook-signature', verify: verifyStandardWebhook },
  { ...gitlab, signatureHeader: 'x-gitlab-token', verify: (token, secret) => isSameSecret(token, secret) },
  {
    name: 'bitbucket',
    signatureHeader: 'x-hub-signature',
    eventHeader: 'x-event-key',
    idHeaders: ['x-request-uuid'],
    pushEvent: 'repo:push',
    verify: verifyNamedHmac,
    push: bitbucketPush,
  },
];
