import { z } from 'zod';
import type { Press } from '../../render/engine/press.js';
import type { Revision } from '../../storage/store.js';
import { operation } from '../operation.js';
import { components, diagnostic, flag, isoTime, listOf, pageQuery, strip, timestamp } from '../schemas.js';
import { archiveOf } from '../upload.js';
import { ARCHIVE_UPLOAD } from './render.js';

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

export function presentRevision({ addresses, directory }: Press, each: Revision): RevisionJson {
  const site = directory.get(each.site);
  return {
    id: each.id,
    site: each.site,
    dialect: each.dialect,
    files: each.files,
    commit: each.commit,
    live: site.live?.id === each.id,
    url: addresses.of(site),
    previewUrl: addresses.ofPreview(each),
    createdAt: isoTime(each.createdAt),
    diagnostics: each.diagnostics,
  };
}

export const activation = flag.default(true).describe('False keeps it a preview.');

const publish = operation({
  id: 'publish',
  method: 'POST',
  path: '/sites/{site}/revisions',
  summary: 'Publish an archive of sources',
  description: 'Creates the site if need be. The answer comes once the revision is durable.',
  access: 'site',
  guarded: true,
  query: z.strictObject({ activate: activation, strip }),
  upload: ARCHIVE_UPLOAD,
  responses: { 201: { description: 'The new revision.', json: revision } },
  async run({ press, c, site, guard, query: { activate, strip } }) {
    const published = await press.storage.spool(archiveOf(c.env.incoming, press.limits), (file) =>
      press.publisher.publish(site, { kind: 'archive', file, strip }, { activate, ...guard }),
    );
    return c.json(presentRevision(press, published), 201);
  },
});

const list = operation({
  id: 'listRevisions',
  method: 'GET',
  path: '/sites/{site}/revisions',
  summary: 'List the revisions, newest first',
  access: 'site',
  query: pageQuery,
  responses: { 200: { description: 'A page of revisions.', json: listOf(revision, 'RevisionList') } },
  async run({ press, c, site, query }) {
    const { items, next } = await press.storage.store.revisions.list(press.directory.get(site).name, query);
    return c.json({ items: items.map((each) => presentRevision(press, each)), next });
  },
});

const activate = operation({
  id: 'activate',
  method: 'POST',
  path: '/sites/{site}/revisions/{id}/activate',
  summary: 'Promote a preview, or roll back',
  access: 'site',
  guarded: true,
  responses: { 200: { description: 'The revision, now live.', json: revision } },
  async run({ press, c, site, guard }) {
    return c.json(
      presentRevision(press, await press.publisher.activate(site, c.req.param('id') ?? '', guard)),
    );
  },
});

export const revisionOperations = [publish, list, activate];
