/** Delta publishing: the client sends only the files that the site does not have. */

import * as z from 'zod';
import type { Limits } from '../../common/limits.js';
import type { Publisher } from '../../hosting/publishing/publisher.js';
import { blobHash, MANIFEST } from '../../storage/import/delta.js';
import { readArchiveBody } from '../http/upload.js';
import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import type { RevisionPresenter } from './revisions.js';
import { activation, checkOnce, revision } from './revisions.js';
import { components } from './schemas.js';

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
});

const publish = operation({
  id: 'publishDelta',
  method: 'POST',
  path: '/sites/{site}/revisions/delta',
  summary: 'Publish a manifest and the missing contents',
  access: 'site',
  hasPrecondition: true,
  query: z.strictObject({ activate: activation, check: checkOnce }),
  upload: {
    description: `An archive. Its \`${MANIFEST}\` lists the site, as \`{kind: "file", path, hash, executable?}\`, \`{kind: "folder", path}\` and \`{kind: "symlink", path, target}\`. Its other files, under any names, are the missing contents.`,
    multipart: true,
  },
  responses: { 201: { description: 'The new revision.', json: revision } },
});

interface Dependencies {
  publisher: Publisher;
  present: RevisionPresenter;
  limits: Limits;
}

export const deltaRoutes = ({ publisher, present, limits }: Dependencies): ApiRoute[] => [
  route(missing, async ({ c, site, body }) =>
    c.json({ missing: await publisher.findMissingBlobs(site, body.hashes) }),
  ),

  route(publish, async ({ c, site, precondition, query }) => {
    const upload = readArchiveBody(c.env.incoming, limits);
    return c.json(present(await publisher.publishDelta(site, upload, { ...query, ...precondition })), 201);
  }),
];
