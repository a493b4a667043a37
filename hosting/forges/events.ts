/** The events of GitHub, whose shapes Gitea, Forgejo and in part GitLab have taken over. */

import * as z from 'zod';
import type { Push, RefChange } from './forge.js';

/** Captures `heads` and `docs/new` in `refs/heads/docs/new`. */
const FULL_REF = /^refs\/(heads|tags)\/(.+)/;
/** The commit that a deleted ref is said to point to. */
const NO_COMMIT = /^0+$/;

export const refUpdate = z.object({
  ref: z.string(),
  after: z.string().nullish(),
  deleted: z.boolean().nullish(),
});

/** The change that a push made. There is none for a ref that is no branch or tag, such as a note's. */
export function readRefUpdate({ ref, after, deleted }: z.infer<typeof refUpdate>): RefChange[] {
  const [, folder, name] = FULL_REF.exec(ref) ?? [];
  if (!name) return [];
  const isDeleted = deleted || NO_COMMIT.test(after ?? '');
  return [{ kind: folder === 'tags' ? 'tag' : 'branch', name, isDeleted }];
}

/** The forge's own address: that of a repository's page, without the repository's path. */
export function rootOf(page?: string | null, path?: string | null): string | undefined {
  return page && path && page.endsWith(`/${path}`) ? page.slice(0, -path.length - 1) : undefined;
}

const repository = z
  .object({
    default_branch: z.string().nullish(),
    html_url: z.string().nullish(),
    full_name: z.string().nullish(),
  })
  .nullish()
  .transform((each) => ({
    defaultBranch: each?.default_branch ?? undefined,
    root: rootOf(each?.html_url, each?.full_name),
  }));

const push = refUpdate
  .extend({ repository })
  .transform((event): Push => ({ ...event.repository, changes: readRefUpdate(event) }));

const createOrDelete = (isDeleted: boolean): z.ZodType<Push> =>
  z.object({ ref: z.string(), ref_type: z.string(), repository }).transform((event): Push => {
    const name = FULL_REF.exec(event.ref)?.[2] ?? event.ref;
    const kind = event.ref_type === 'branch' ? 'branch' : 'tag';
    return { ...event.repository, changes: [{ kind, name, isDeleted }] };
  });

/** Gitea sends no push for a branch that is deleted or renamed, but only `delete` and `create`. */
export const REF_EVENTS = new Map([
  ['push', push],
  ['create', createOrDelete(false)],
  ['delete', createOrDelete(true)],
]);
