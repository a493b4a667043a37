/** The routes that look into a site without changing it. */

import { z } from 'zod';
import type { Addresses } from '../../hosting/sites/addresses.js';
import type { SiteReader } from '../../hosting/sites/site-reader.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import { outputUrl } from '../../render/text/urls.js';
import { closeSignal } from '../http/download.js';
import { type ApiRoute, operation, route } from './operation.js';
import { components, listSchema, pageQuery, revisionQuery } from './schemas.js';

const preview = z
  .object({ branch: z.string(), url: z.string(), revision: z.string() })
  .register(components, { id: 'Preview' });
const file = z.object({ path: z.string(), size: z.number() }).register(components, { id: 'File' });
const change = z
  .object({ path: z.string(), change: z.enum(['added', 'changed', 'removed']) })
  .register(components, { id: 'Change' });

export type ChangeJson = z.infer<typeof change>;
export type PreviewJson = z.infer<typeof preview>;

const previews = operation({
  id: 'listPreviews',
  method: 'GET',
  path: '/sites/{site}/previews',
  summary: 'List the previews of branches, by branch',
  access: 'site',
  query: pageQuery,
  responses: { 200: { description: 'A page of previews.', json: listSchema(preview, 'PreviewList') } },
});

const files = operation({
  id: 'listFiles',
  method: 'GET',
  path: '/sites/{site}/files',
  summary: 'List the source files, by path',
  access: 'site',
  query: pageQuery.extend({ revision: revisionQuery }),
  responses: { 200: { description: 'A page of files.', json: listSchema(file, 'FileList') } },
});

const changes = operation({
  id: 'listChanges',
  method: 'GET',
  path: '/sites/{site}/revisions/{id}/changes',
  summary: 'List the files that a revision changed, by path',
  access: 'site',
  query: pageQuery.extend({
    from: z
      .string()
      .optional()
      .describe(
        "The revision to compare with. By default the one before, or for a branch's preview the live one.",
      ),
  }),
  responses: {
    200: {
      description: 'A page of changes.',
      json: z
        .object({ from: z.string().nullable(), items: z.array(change), next: z.string().nullable() })
        .register(components, { id: 'ChangeList' }),
    },
  },
});

const address = operation({
  id: 'findAddress',
  method: 'GET',
  path: '/sites/{site}/address',
  summary: 'Find where a source file is shown',
  access: 'site',
  query: z.strictObject({ source: z.string(), revision: revisionQuery }),
  responses: {
    200: {
      description:
        "The path from the site's root. Null for a file that has no address of its own, such as a template.",
      json: z.object({ path: z.string().nullable() }).register(components, { id: 'Address' }),
    },
  },
});

interface Dependencies {
  registry: SiteRegistry;
  reader: SiteReader;
  addresses: Addresses;
}

export const browsingRoutes = ({ registry, reader, addresses }: Dependencies): ApiRoute[] => [
  route(previews, async ({ c, site, query: { cursor = '', limit } }) => {
    const rest = registry.get(site).previews.filter(({ branch }) => branch > cursor);
    const items = rest.slice(0, limit).map(({ branch, label, revision }) => ({
      branch,
      url: addresses.previewUrl({ id: label, site }),
      revision: revision.id,
    }));
    return c.json({ items, next: rest.length > limit ? items.at(-1)?.branch : null });
  }),
  route(files, async ({ c, site, query }) =>
    c.json(await reader.listFiles({ site, revision: query.revision }, query, closeSignal(c.env.outgoing))),
  ),
  route(changes, async ({ c, site, query }) =>
    c.json(
      await reader.listChanges({ site, revision: c.req.param('id') }, query, closeSignal(c.env.outgoing)),
    ),
  ),
  route(address, async ({ c, site, query: { source, revision } }) => {
    const name = await reader.findOutput(
      { site, revision },
      source.normalize('NFC'),
      closeSignal(c.env.outgoing),
    );
    return c.json({ path: name === undefined ? null : `/${outputUrl(name)}` });
  }),
];
