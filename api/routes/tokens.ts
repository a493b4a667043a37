import * as z from 'zod';
import type { DeployTokens } from '../../hosting/identity/deploy-tokens.js';
import type { Token } from '../../storage/records.js';
import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import { components, isoTime, listSchema, pageQuery, storedText, timestamp } from './schemas.js';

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
  responses: { 200: { description: 'A page of tokens.', json: listSchema(token, 'TokenList') } },
});

const create = operation({
  id: 'createToken',
  method: 'POST',
  path: '/sites/{site}/tokens',
  summary: 'Make a deploy token',
  description: 'It can publish, read and roll back this site, and do nothing else.',
  access: 'admin',
  json: z
    .strictObject({ name: storedText.max(200).optional().describe('A note of what it is for.') })
    .register(components, { id: 'TokenRequest' }),
  responses: {
    201: {
      description: 'The token, which is shown this once.',
      headers: ['Cache-Control'],
      json: token.extend({ token: z.string() }).register(components, { id: 'NewToken' }),
    },
  },
});

const remove = operation({
  id: 'deleteToken',
  method: 'DELETE',
  path: '/sites/{site}/tokens/{id}',
  summary: 'Revoke a deploy token',
  access: 'admin',
  responses: { 204: { description: 'It works no more.' } },
});

export const tokenRoutes = (tokens: DeployTokens): ApiRoute[] => [
  route(list, async ({ c, site, query }) => {
    const { items, next } = await tokens.list(site, query);
    return c.json({ items: items.map(present), next });
  }),

  route(create, async ({ c, site, body }) => {
    const { token, secret } = await tokens.create(site, body.name ?? null);
    return c.json({ ...present(token), token: secret }, 201, { 'Cache-Control': 'no-store' });
  }),

  route(remove, async ({ c, site }) => {
    await tokens.revoke(site, c.req.param('id') ?? '');
    return c.body(null, 204);
  }),
];
