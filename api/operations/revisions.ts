import { z } from 'zod';
import type { Press } from '../../render/engine/press.js';
import type { Revision } from '../../storage/store.js';
import { operation } from '../operation.js';
import { components, diagnostic, flag, strip, timestamp } from '../schemas.js';
import { archiveOf } from '../upload.js';
import { ARCHIVE_UPLOAD } from './render.js';

export const revision = z
  .object({
    id: z.string(),
    site: z.string(),
    dialect: z.string(),
    files: z.number(),
    live: z.boolean(),
    url: z.string(),
    previewUrl: z.string(),
    createdAt: timestamp,
    diagnostics: z.array(diagnostic),
  })
  .register(components, { id: 'Revision' });

export function presentRevision({ addresses, directory }: Press, each: Revision): z.infer<typeof revision> {
  const site = directory.get(each.site);
  return {
    id: each.id,
    site: each.site,
    dialect: each.dialect,
    files: each.files,
    live: site.live?.id === each.id,
    url: addresses.of(site),
    previewUrl: addresses.ofPreview(each),
    createdAt: new Date(each.createdAt).toISOString(),
    diagnostics: each.diagnostics,
  };
}

const publish = operation({
  id: 'publish',
  method: 'POST',
  path: '/sites/{site}/revisions',
  summary: 'Publish an archive of sources',
  description: 'Creates the site if need be. The answer comes once the revision is durable.',
  access: 'site',
  query: z.strictObject({ activate: flag.default(true).describe('False keeps it a preview.'), strip }),
  upload: ARCHIVE_UPLOAD,
  responses: { 201: { description: 'The new revision.', json: revision } },
  async run({ press, c, site, query: { activate, strip } }) {
    const published = await press.storage.spool(archiveOf(c.env.incoming, press.limits), (file) =>
      press.publisher.publish(site, { kind: 'archive', file, strip }, { activate }),
    );
    return c.json(presentRevision(press, published), 201);
  },
});

export const revisionOperations = [publish];
