/** How each forge signs a webhook and describes a push. */
import { createHmac } from 'node:crypto';
import { z } from 'zod';

export interface Push {
  /** The branches that have a new tip. */
  branches: string[];
  /** What the event was, if no branch has a new tip. */
  instead: string;
  defaultBranch?: string;
}

export interface Forge {
  name: string;
  signatureHeader: string;
  eventHeader: string;
  /** The headers that identify a delivery across redeliveries. The first one present counts. */
  idHeaders: string[];
  pushEvent: string;
  sign(secret: string, body: Buffer): string;
  push: z.ZodType<Push>;
}

const hmac = (secret: string, body: Buffer): string =>
  createHmac('sha256', secret).update(body).digest('hex');
const namedHmac = (secret: string, body: Buffer): string => `sha256=${hmac(secret, body)}`;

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
      instead: branch ? 'a branch was deleted' : 'a tag was pushed',
      defaultBranch: project?.default_branch ?? repository?.default_branch ?? undefined,
    };
  });

const bitbucketRef = z.object({ type: z.string(), name: z.string() }).nullish();
const bitbucketPush = z
  .object({ push: z.object({ changes: z.array(z.object({ new: bitbucketRef })) }) })
  .transform(
    ({ push: { changes } }): Push => ({
      branches: changes.flatMap((change) => (change.new?.type === 'branch' ? change.new.name : [])),
      instead: changes.some((change) => change.new) ? 'a tag was pushed' : 'a branch was deleted',
    }),
  );

const giteaLike = (name: string): Forge => ({
  name,
  signatureHeader: `x-${name}-signature`,
  eventHeader: `x-${name}-event`,
  idHeaders: [`x-${name}-delivery`],
  pushEvent: 'push',
  sign: hmac,
  push: refPush,
});

/** In the order in which they are recognised: Forgejo also sends Gitea's headers, and both send GitHub's. */
export const FORGES: Forge[] = [
  giteaLike('forgejo'),
  giteaLike('gitea'),
  { ...giteaLike('github'), signatureHeader: 'x-hub-signature-256', sign: namedHmac },
  {
    name: 'gitlab',
    signatureHeader: 'x-gitlab-token',
    eventHeader: 'x-gitlab-event',
    idHeaders: ['idempotency-key', 'x-gitlab-event-uuid'],
    pushEvent: 'Push Hook',
    sign: (secret) => secret,
    push: refPush,
  },
  {
    name: 'bitbucket',
    signatureHeader: 'x-hub-signature',
    eventHeader: 'x-event-key',
    idHeaders: ['x-request-uuid'],
    pushEvent: 'repo:push',
    sign: namedHmac,
    push: bitbucketPush,
  },
];
