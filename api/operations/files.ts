import { z } from 'zod';
import { decodePath } from '../../render/markup/urls.js';
import { sizeLimit } from '../../storage/import/import.js';
import { normalizePath } from '../../storage/paths.js';
import { Problem } from '../../storage/problem.js';
import { streamOf } from '../download.js';
import { type Call, operation } from '../operation.js';
import { revisionQuery } from '../schemas.js';
import { mediaTypeOf } from '../serving/media-types.js';
import { splitUrl } from '../serving/target.js';
import { bodyOf } from '../upload.js';
import { heldRevision } from './exports.js';
import { presentRevision, revision } from './revisions.js';

const PATH = '/sites/{site}/files/{path}';

/** Taken from the URL as it was sent, so that it is decoded exactly once. */
function pathOf({ press, c }: Call): string {
  const sent = splitUrl(c.env.incoming.url ?? '')
    .path.split('/')
    .slice(6)
    .join('/');
  const decoded = decodePath(sent);
  if (decoded === undefined) throw new Problem('bad-request', 'the path is not percent-encoded UTF-8');
  const path = normalizePath(decoded, press.limits);
  if (path === '' || decoded.endsWith('/')) throw new Problem('bad-request', 'the path must name a file');
  return path;
}

const get = operation({
  id: 'getFile',
  method: 'GET',
  path: PATH,
  summary: 'Read one source file',
  access: 'site',
  query: z.strictObject({ revision: revisionQuery }),
  responses: { 200: { description: "The file's bytes.", types: ['*/*'] } },
  async run(call) {
    const { press, c } = call;
    const path = pathOf(call);
    const { trees } = press.storage;
    const file = await trees.entry((await heldRevision(call)).tree, path);
    if (file?.kind !== 'file') throw new Problem('not-found', 'the site has no such file', { path });
    return new Response(streamOf(trees.blobs.stream(file)[Symbol.asyncIterator](), c.env.outgoing, press), {
      headers: {
        'Content-Type': mediaTypeOf({ name: path }),
        'Content-Length': String(file.size),
        'Content-Security-Policy': 'sandbox',
        'X-Content-Type-Options': 'nosniff',
      },
    });
  },
});

const put = operation({
  id: 'putFile',
  method: 'PUT',
  path: PATH,
  summary: 'Write one source file, as a new live revision',
  access: 'site',
  guarded: true,
  upload: { description: "The file's bytes." },
  responses: { 201: { description: 'The new revision.', json: revision } },
  async run(call) {
    const { press, c, site } = call;
    const path = pathOf(call);
    const body = bodyOf(c.env.incoming, press.limits, sizeLimit(path, press.importOptions), { path });
    const published = await press.storage.spool(body, (file) =>
      press.publisher.edit(site, path, file, call.guard),
    );
    return c.json(presentRevision(press, published), 201);
  },
});

const remove = operation({
  id: 'deleteFile',
  method: 'DELETE',
  path: PATH,
  summary: 'Delete one source file, as a new live revision',
  access: 'site',
  guarded: true,
  responses: { 200: { description: 'The new revision.', json: revision } },
  async run(call) {
    const { press, c, site } = call;
    press.directory.get(site);
    return c.json(
      presentRevision(press, await press.publisher.edit(site, pathOf(call), undefined, call.guard)),
    );
  },
});

export const fileOperations = [get, put, remove];
