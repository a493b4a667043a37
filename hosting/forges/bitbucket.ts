/** Bitbucket Cloud. It publishes, and gets no statuses. */

import * as z from 'zod';
import type { Forge, Push, RefChange } from './forge.js';
import { hubSignature } from './signatures.js';

const ref = z.object({ type: z.string(), name: z.string() }).nullish();
const change = z.object({ new: ref, old: ref });

function readChange(each: z.infer<typeof change>): RefChange[] {
  const changed = each.new ?? each.old;
  if (!changed) return [];
  return [{ kind: changed.type === 'branch' ? 'branch' : 'tag', name: changed.name, isDeleted: !each.new }];
}

const push = z
  .object({ push: z.object({ changes: z.array(change) }) })
  .transform((event): Push => ({ changes: event.push.changes.flatMap(readChange) }));

export const bitbucket: Forge = {
  name: 'bitbucket',
  hosts: /bitbucket/,
  hostAliases: new Map([
    ['altssh.bitbucket.org', 'bitbucket.org'],
    ['ssh.bitbucket.org', 'bitbucket.org'],
  ]),
  // An API token begins with `ATATT`. A repository's access token takes the default name.
  gitUser: (token) => (token.startsWith('ATATT') ? 'x-bitbucket-api-token-auth' : undefined),
  webhooks: {
    signatures: [hubSignature('x-hub-signature')],
    eventHeader: 'x-event-key',
    idHeaders: ['x-request-uuid'],
    events: new Map([['repo:push', push]]),
  },
};
