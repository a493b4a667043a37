import * as z from 'zod';
import type { Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import type { DeliveryQueue } from '../../hosting/git/delivery-queue.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import type { Delivery } from '../../storage/records.js';
import { DELIVERY_STATUSES } from '../../storage/records.js';
import { receiveWebhook } from '../webhooks/receive.js';
import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import { components, flag, isoTime, listSchema, pageQuery, timestamp } from './schemas.js';

const delivery = z
  .object({
    id: z.string(),
    source: z
      .string()
      .describe("The forge's name, `sync`, or `catch-up` for a fetch that undoes no rollback."),
    branches: z.array(z.string()),
    status: z.enum(DELIVERY_STATUSES),
    reason: z
      .string()
      .nullable()
      .describe('Why it was ignored or failed, or why its status was not reported.'),
    revision: z.string().nullable(),
    attempts: z.number(),
    retryAt: timestamp.nullable().describe('When a failed delivery will be tried again, if it will.'),
    createdAt: timestamp,
  })
  .register(components, { id: 'Delivery' });

export type DeliveryJson = z.infer<typeof delivery>;

function present({ site, forgeId, replaces, dueAt, createdAt, ...rest }: Delivery): DeliveryJson {
  return {
    ...rest,
    retryAt: rest.status === 'failed' && dueAt ? isoTime(dueAt) : null,
    createdAt: isoTime(createdAt),
  };
}

const accepted = { 202: { description: 'The delivery, which is durably recorded.', json: delivery } };

const webhook = operation({
  id: 'webhook',
  method: 'POST',
  path: '/sites/{site}/webhook',
  summary: "Take a forge's push event",
  description:
    "From GitHub, GitLab, Gitea, Forgejo or Bitbucket Cloud, signed with the site's `webhookSecret`.",
  access: 'anyone',
  upload: { description: 'The event, as the forge sends it.' },
  responses: accepted,
});

const sync = operation({
  id: 'sync',
  method: 'POST',
  path: '/sites/{site}/sync',
  summary: 'Queue a fetch without a webhook',
  access: 'site',
  query: z.object({
    republish: flag
      .default(true)
      .describe('False publishes only what is new in the repository, so that a rollback or an edit stands.'),
  }),
  responses: accepted,
});

const list = operation({
  id: 'listDeliveries',
  method: 'GET',
  path: '/sites/{site}/deliveries',
  summary: 'List webhooks and syncs, newest first',
  access: 'site',
  query: pageQuery,
  responses: { 200: { description: 'A page of deliveries.', json: listSchema(delivery, 'DeliveryList') } },
});

interface Dependencies {
  registry: SiteRegistry;
  deliveries: DeliveryQueue;
  limits: Limits;
}

export const deliveryRoutes = ({ registry, deliveries, limits }: Dependencies): ApiRoute[] => [
  route(webhook, async ({ c, site }) => {
    const request = await receiveWebhook(c.env.incoming, () => registry.get(site), limits);
    return c.json(present(await deliveries.accept(site, request)), 202);
  }),

  route(sync, async ({ c, site, query }) => {
    if (!registry.get(site).git) throw new Problem('conflict', 'the site has no git settings');
    const source = query.republish ? 'sync' : 'catch-up';
    return c.json(present(await deliveries.accept(site, { source, forgeId: null, branches: [] })), 202);
  }),

  route(list, async ({ c, site, query }) => {
    const { items, next } = await deliveries.list(site, query);
    return c.json({ items: items.map(present), next });
  }),
];
