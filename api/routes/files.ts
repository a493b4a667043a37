import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import type { Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import type { Publisher } from '../../hosting/publishing/publisher.js';
import type { SiteReader } from '../../hosting/sites/site-reader.js';
import type { SiteRegistry } from '../../hosting/sites/site-registry.js';
import { decodePath } from '../../render/text/urls.js';
import type { ImportOptions } from '../../storage/import/import.js';
import { sizeLimit } from '../../storage/import/import.js';
import { normalizePath } from '../../storage/tree/paths.js';
import type { HttpContext } from '../auth/authorize.js';
import type { Downloads } from '../http/download.js';
import { closeSignal } from '../http/download.js';
import { readBody } from '../http/upload.js';
import { mediaType } from '../serving/media-types.js';
import { splitUrl } from '../serving/site-request.js';
import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import type { RevisionPresenter } from './revisions.js';
import { revision } from './revisions.js';
import { flag, revisionQuery } from './schemas.js';

/** A file up to this size stays in memory, since a temporary file takes a fifth of an edit's time. */
const UNSPOOLED_BYTES = 128 * 1024;

const PATH = '/sites/{site}/files/{path}';

/** The file path in the URL. It is taken from the raw URL, because Hono's parameter is already decoded once. */
function requestedPath(c: HttpContext, limits: Limits): string {
  const sent = splitUrl(c.env.incoming.url ?? '')
    .path.split('/')
    .slice(6)
    .join('/');
  const decoded = decodePath(sent);
  if (decoded === undefined) throw new Problem('bad-request', 'the path is not percent-encoded UTF-8');
  const path = normalizePath(decoded, limits);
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
  responses: {
    200: { description: "The file's bytes.", types: ['*/*'], headers: ['ETag', 'Content-Length'] },
  },
});

const put = operation({
  id: 'putFile',
  method: 'PUT',
  path: PATH,
  summary: 'Write one source file, as a new live revision',
  access: 'site',
  hasPrecondition: true,
  query: z
    .strictObject({
      draft: flag
        .default(false)
        .describe(
          "Leave the live site as it is, and make a preview that is in no list and lasts until the site's next revision.",
        ),
    })
    .loose(),
  upload: { description: "The file's bytes." },
  responses: { 201: { description: 'The new revision.', json: revision } },
});

const remove = operation({
  id: 'deleteFile',
  method: 'DELETE',
  path: PATH,
  summary: 'Delete one source file, as a new live revision',
  access: 'site',
  hasPrecondition: true,
  responses: { 200: { description: 'The new revision.', json: revision } },
});

interface Dependencies {
  registry: SiteRegistry;
  reader: SiteReader;
  publisher: Publisher;
  present: RevisionPresenter;
  downloads: Downloads;
  importOptions: ImportOptions;
}

export const fileRoutes = ({
  registry,
  reader,
  publisher,
  present,
  downloads,
  importOptions,
}: Dependencies): ApiRoute[] => [
  route(get, async ({ c, site, query: { revision } }) => {
    const path = requestedPath(c, importOptions.limits);
    const { size, hash, chunks } = await reader.sourceFile(
      { site, revision },
      path,
      closeSignal(c.env.outgoing),
    );
    return new Response(downloads.openStream(chunks, c.env.outgoing), {
      headers: {
        'Content-Type': mediaType({ name: path }),
        'Content-Length': String(size),
        ETag: `"${hash.slice(0, 32)}"`,
        'Content-Security-Policy': 'sandbox',
        'X-Content-Type-Options': 'nosniff',
      },
    });
  }),

  route(put, async ({ c, site, precondition, query }) => {
    const placement = query.draft ? ({ kind: 'draft' } as const) : undefined;
    const path = requestedPath(c, importOptions.limits);
    const upload = readBody(c.env.incoming, importOptions.limits, sizeLimit(path, importOptions), { path });
    const options = { ...precondition, placement };
    const revision =
      Number(c.req.header('Content-Length')) <= UNSPOOLED_BYTES
        ? await publisher.edit(site, path, await buffer(upload), options)
        : await publisher.writeFile(site, path, upload, options);
    return c.json(present(revision), 201);
  }),

  route(remove, async ({ c, site, precondition }) => {
    const { name } = registry.get(site);
    return c.json(
      present(await publisher.edit(name, requestedPath(c, importOptions.limits), undefined, precondition)),
    );
  }),
];
