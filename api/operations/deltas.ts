/** Publishing without sending what the site already has. */
import { z } from 'zod';
import { blobHash, MANIFEST } from '../../storage/import/delta.js';
import { operation } from '../operation.js';
import { components } from '../schemas.js';
import { archiveOf } from '../upload.js';
import { activation, presentRevision, revision } from './revisions.js';

const missing = operation({
  id: 'findMissingBlobs',
  method: 'POST',
  path: '/sites/{site}/blobs/missing',
  summary: 'Find which contents the site lacks',
  description: "Only the site's own revisions count, so the answer says nothing of other sites.",
  access: 'site',
  json: z.strictObject({ hashes: z.array(blobHash) }).register(components, { id: 'BlobHashes' }),
  responses: {
    200: {
      description: 'Those of the hashes that must be sent.',
      json: z.object({ missing: z.array(z.string()) }).register(components, { id: 'MissingBlobs' }),
    },
  },
  run: async ({ press, c, site, body }) =>
    c.json({ missing: await press.storage.store.missingBlobs(site, body.hashes) }),
});

const publish = operation({
  id: 'publishDelta',
  method: 'POST',
  path: '/sites/{site}/revisions/delta',
  summary: 'Publish a manifest and the missing contents',
  access: 'site',
  guarded: true,
  query: z.strictObject({ activate: activation }),
  upload: {
    description: `An archive. Its \`${MANIFEST}\` lists the site, as \`{kind: "file", path, hash, executable?}\`, \`{kind: "folder", path}\` and \`{kind: "symlink", path, target}\`. Its other files, under any names, are the missing contents.`,
    multipart: true,
  },
  responses: { 201: { description: 'The new revision.', json: revision } },
  async run({ press, c, site, guard, query }) {
    const published = await press.storage.spool(archiveOf(c.env.incoming, press.limits), (file) =>
      press.publisher.publish(site, { kind: 'delta', site, file }, { ...query, ...guard }),
    );
    return c.json(presentRevision(press, published), 201);
  },
});

export const deltaOperations = [missing, publish];
