import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { sha256 } from '../../storage/blobs.js';
import { Problem } from '../../storage/problem.js';
import { newId, type Token } from '../../storage/store.js';
import { operation } from '../operation.js';
import { components, isoTime, listOf, pageQuery, timestamp } from '../schemas.js';

const token = z
  .object({ id: z.string(), name: z.string().nullable(), createdAt: timestamp })
  .register(components, { id: 'Token' });

const present = ({ id, name, createdAt }: Token): z.infer<typeof token> => ({
  id,
  name,
  createdAt: isoTime(createdAt),
});

const list = operation({
  id: 'listTokens',
  method: 'GET',
  path: '/sites/{site}/tokens',
  summary: "List a site's deploy tokens, newest first",
  access: 'admin',
  query: pageQuery,
  responses: { 200: { description: 'A page of tokens.', json: listOf(token, 'TokenList') } },
  async run({ press, c, site, query }) {
    const { items, next } = await press.storage.store.tokens.list(press.directory.get(site).name, query);
    return c.json({ items: items.map(present), next });
  },
});

const create = operation({
  id: 'createToken',
  method: 'POST',
  path: '/sites/{site}/tokens',
  summary: 'Make a deploy token',
  description: 'It can publish, read and roll back this site, and do nothing else.',
  access: 'admin',
  json: z
    .strictObject({ name: z.string().max(200).optional().describe('A note of what it is for.') })
    .register(components, { id: 'TokenRequest' }),
  responses: {
    201: {
      description: 'The token, which is shown this once.',
      json: token.extend({ token: z.string() }).register(components, { id: 'NewToken' }),
    },
  },
  async run({ press, c, site, body }) {
    const made = {
      id: newId(),
      site: press.directory.get(site).name,
      name: body.name ?? null,
      createdAt: Date.now(),
    };
    // It is too random to guess, so a fast hash keeps it as well as a slow one would.
    const secret = `lp_${randomBytes(32).toString('base64url')}`;
    await press.storage.store.tokens.add(made, sha256(secret));
    return c.json({ ...present(made), token: secret }, 201, { 'Cache-Control': 'no-store' });
  },
});

const remove = operation({
  id: 'deleteToken',
  method: 'DELETE',
  path: '/sites/{site}/tokens/{id}',
  summary: 'Revoke a deploy token',
  access: 'admin',
  responses: { 204: { description: 'It works no more.' } },
  async run({ press, c, site }) {
    const wasThere = await press.storage.store.tokens.remove(site, c.req.param('id') ?? '');
    if (!wasThere) throw new Problem('not-found', `"${site}" has no such token`);
    return c.body(null, 204);
  },
});

export const tokenOperations = [list, create, remove];
