import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import type { Limits } from '../../common/limits.js';
import { type Diagnostic, formatDiagnostic } from '../../common/problem.js';
import type { OneShotRenderer } from '../../hosting/publishing/one-shot-renderer.js';
import { normalizePath } from '../../storage/tree/paths.js';
import type { Downloads } from '../http/download.js';
import { ARCHIVE_TYPES, asBody, closeSignal } from '../http/download.js';
import { readArchiveBody, readBody } from '../http/upload.js';
import { mediaType, storedEncoding } from '../serving/media-types.js';
import { SANDBOXED } from '../serving/site-headers.js';

import type { ApiRoute } from './operation.js';
import { operation, route } from './operation.js';
import { archiveFormat, dialectName, flag, skipErrors, strip, webUrl } from './schemas.js';

export const ARCHIVE_UPLOAD = {
  description: 'A tar, tar.gz or zip archive, known by its bytes.',
  multipart: true,
};

const render = operation({
  id: 'render',
  method: 'POST',
  path: '/render',
  summary: 'Render an archive of sources, and keep nothing',
  description: 'Files that were skipped on the way in are told in the `Lazypress-Warnings` header.',
  access: 'admin',
  query: z.strictObject({
    format: archiveFormat,
    path: z
      .string()
      .optional()
      .describe('Answer with this one output, such as `/about/`, in place of an archive.'),
    dialect: dialectName.optional(),
    baseUrl: webUrl.optional().describe('Where the site will be hosted. Feeds need it.'),
    strip,
    skipErrors,
  }),
  upload: ARCHIVE_UPLOAD,
  responses: {
    200: {
      description: 'The rendered site, or one output.',
      types: [...Object.values(ARCHIVE_TYPES), '*/*'],
      headers: ['Content-Disposition', 'Lazypress-Warnings'],
    },
  },
});

/** The `Lazypress-Warnings` header: the first few diagnostics, as a JSON list in ASCII. */
function warningsHeader(diagnostics: Diagnostic[]): Record<string, string> {
  const lines = diagnostics.slice(0, 5).map((each) => formatDiagnostic(each).slice(0, 120));
  if (diagnostics.length > lines.length) lines.push(`and ${diagnostics.length - lines.length} more`);
  const ascii = JSON.stringify(lines).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return lines.length > 0 ? { 'Lazypress-Warnings': ascii } : {};
}

const renderDocument = operation({
  id: 'renderDocument',
  method: 'POST',
  path: '/render/document',
  summary: 'Render one file as an HTML page',
  description: 'Warnings are told in the `Lazypress-Warnings` header.',
  access: 'admin',
  query: z.strictObject({
    name: z
      .string()
      .min(1)
      .default('document.md')
      .describe("The file's name, whose extension picks the markup."),
    fragment: flag.default(false).describe('Answer with the body alone.'),
  }),
  upload: { description: "The file's text." },
  responses: { 200: { description: 'The page.', types: ['text/html'], headers: ['Lazypress-Warnings'] } },
});

interface Dependencies {
  oneShots: OneShotRenderer;
  downloads: Downloads;
  limits: Limits;
}

export const renderRoutes = ({ oneShots, downloads, limits }: Dependencies): ApiRoute[] => [
  route(render, async ({ c, query }) => {
    const { incoming, outgoing } = c.env;
    const oneShot = await oneShots.open(readArchiveBody(incoming, limits), query, closeSignal(outgoing));
    const headers = warningsHeader(oneShot.diagnostics);
    if (query.path === undefined)
      return downloads.archive(
        { name: 'site', format: query.format, entries: oneShot.files(query), headers },
        outgoing,
      );

    const { output, content } = await oneShot.output(query.path);
    const type = mediaType(output, output.kind === 'rendered' ? output.body : undefined);
    const body = Buffer.isBuffer(content) ? asBody(content) : downloads.openStream(content, outgoing);
    return new Response(body, {
      headers: {
        'Content-Type': type,
        ...storedEncoding(output.name, output.kind === 'file'),
        ...SANDBOXED,
        ...headers,
      },
    });
  }),

  route(renderDocument, async ({ c, query }) => {
    const name = normalizePath(posix.basename(query.name), limits);
    const content = await buffer(readBody(c.env.incoming, limits, 'pageBytes', { path: name }));
    const { body, diagnostics } = await oneShots.document(name, content, query.fragment);
    return new Response(asBody(body), {
      headers: { 'Content-Type': 'text/html; charset=utf-8', ...SANDBOXED, ...warningsHeader(diagnostics) },
    });
  }),
];
