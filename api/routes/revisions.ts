import * as z from 'zod';
import type { Limits } from '../../common/limits.js';
import type { Publisher } from '../../hosting/publishing/publisher.js';
import type { Addresses } from '../../hosting/sites/addresses.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import type { Revision } from '../../storage/records.js';
import { CHECK_LEVELS } from '../../storage/records.js';
import { readArchiveBody } from '../http/upload.js';
import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import { ARCHIVE_UPLOAD } from './render.js';
import { components, diagnostic, flag, isoTime, listSchema, pageQuery, strip, timestamp } from './schemas.js';

export const revision = z
  .object({
    id: z.string(),
    site: z.string(),
    dialect: z.string(),
    files: z.number(),
    commit: z.string().nullable().describe('The git commit that it was fetched from.'),
    live: z.boolean(),
    url: z.string(),
    previewUrl: z.string(),
    createdAt: timestamp,
    diagnostics: z.array(diagnostic),
  })
  .register(components, { id: 'Revision' });

export type RevisionJson = z.infer<typeof revision>;

export type RevisionPresenter = (revision: Revision) => RevisionJson;

export const revisionPresenter =
  (registry: SiteRegistry, addresses: Addresses): RevisionPresenter =>
  (each) => {
    const site = registry.get(each.site);
    return {
      id: each.id,
      site: each.site,
      dialect: each.dialect,
      files: each.files,
      commit: each.commit,
      live: site.live?.id === each.id,
      url: addresses.siteUrl(site),
      previewUrl: addresses.previewUrl(each),
      createdAt: isoTime(each.createdAt),
      diagnostics: each.diagnostics,
    };
  };

export const activation = flag.default(true).describe('False keeps it a preview.');

export const checkOnce = z
  .enum(CHECK_LEVELS)
  .optional()
  .describe("Check this revision, as the site's `requireCheck` would.");

const publish = operation({
  id: 'publish',
  method: 'POST',
  path: '/sites/{site}/revisions',
  summary: 'Publish an archive of sources',
  description: 'Creates the site if need be. The answer comes once the revision is durable.',
  access: 'site',
  hasPrecondition: true,
  query: z.strictObject({ activate: activation, check: checkOnce, strip }),
  upload: ARCHIVE_UPLOAD,
  responses: { 201: { description: 'The new revision.', json: revision } },
});

const list = operation({
  id: 'listRevisions',
  method: 'GET',
  path: '/sites/{site}/revisions',
  summary: 'List the revisions, newest first',
  access: 'site',
  query: pageQuery,
  responses: { 200: { description: 'A page of revisions.', json: listSchema(revision, 'RevisionList') } },
});

const activate = operation({
  id: 'activate',
  method: 'POST',
  path: '/sites/{site}/revisions/{id}/activate',
  summary: 'Promote a preview, or roll back',
  access: 'site',
  hasPrecondition: true,
  responses: { 200: { description: 'The revision, now live.', json: revision } },
});

const purge = operation({
  id: 'purgeRevision',
  method: 'DELETE',
  path: '/sites/{site}/revisions/{id}',
  summary: 'Purge a revision that is not live',
  description:
    "It goes for good, with any branch's preview of it and the files that no other revision has. Its git commit is not published again. The live revision gets a 409.",
  access: 'admin',
  responses: { 204: { description: 'It can be read no more.' } },
});

interface Dependencies {
  registry: SiteRegistry;
  publisher: Publisher;
  present: RevisionPresenter;
  limits: Limits;
}

export const revisionRoutes = ({ registry, publisher, present, limits }: Dependencies): ApiRoute[] => [
  route(publish, async ({ c, site, precondition, query }) => {
    const upload = readArchiveBody(c.env.incoming, limits);
    return c.json(present(await publisher.publishArchive(site, upload, { ...query, ...precondition })), 201);
  }),

  route(list, async ({ c, site, query }) => {
    const { items, next } = await registry.listRevisions(site, query);
    return c.json({ items: items.map(present), next });
  }),

  route(activate, async ({ c, site, precondition }) =>
    c.json(present(await publisher.activate(site, c.req.param('id') ?? '', precondition))),
  ),

  route(purge, async ({ c, site }) => {
    await publisher.purge(site, c.req.param('id') ?? '');
    return c.body(null, 204);
  }),
];
