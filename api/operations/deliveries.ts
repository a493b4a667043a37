import { z } from 'zod';
import { Problem } from '../../storage/problem.js';
import { DELIVERY_STATUSES, type Delivery } from '../../storage/store.js';
import { operation } from '../operation.js';
import { components, isoTime, listOf, pageQuery, timestamp } from '../schemas.js';
import { receiveWebhook } from '../webhooks/receive.js';

const delivery = z
  .object({
    id: z.string(),
    source: z.string().describe("The forge's name, or `sync`."),
    branches: z.array(z.string()),
    status: z.enum(DELIVERY_STATUSES),
    reason: z.string().nullable().describe('Why it was ignored, or failed.'),
    revision: z.string().nullable(),
    attempts: z.number(),
    retryAt: timestamp.nullable().describe('When a failed delivery will be tried again, if it will.'),
    createdAt: timestamp,
  })
  .register(components, { id: 'Delivery' });

export type DeliveryJson = z.infer<typeof delivery>;

function present({ site, forgeId, dueAt, createdAt, ...rest }: Delivery): DeliveryJson {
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
  async run({ press, c, site }) {
    const notice = await receiveWebhook(c.env.incoming, press.directory.get(site), press.limits);
    return c.json(present(await press.deliveries.accept(site, notice)), 202);
  },
});

const sync = operation({
  id: 'sync',
  method: 'POST',
  path: '/sites/{site}/sync',
  summary: 'Queue a fetch without a webhook',
  access: 'site',
  responses: accepted,
  async run({ press, c, site }) {
    if (!press.directory.get(site).git) throw new Problem('conflict', 'the site has no git settings');
    return c.json(
      present(await press.deliveries.accept(site, { source: 'sync', forgeId: null, branches: [] })),
      202,
    );
  },
});

const list = operation({
  id: 'listDeliveries',
  method: 'GET',
  path: '/sites/{site}/deliveries',
  summary: 'List webhooks and syncs, newest first',
  access: 'site',
  query: pageQuery,
  responses: { 200: { description: 'A page of deliveries.', json: listOf(delivery, 'DeliveryList') } },
  async run({ press, c, site, query }) {
    const { items, next } = await press.storage.store.deliveries.list(press.directory.get(site).name, query);
    return c.json({ items: items.map(present), next });
  },
});

export const deliveryOperations = [webhook, sync, list];
