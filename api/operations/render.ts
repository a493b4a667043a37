import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { z } from 'zod';
import { renderedFiles } from '../../render/engine/export.js';
import { openOneShot } from '../../render/engine/one-shot.js';
import type { View } from '../../render/engine/view.js';
import { decodePath } from '../../render/markup/urls.js';
import { normalizePath } from '../../storage/paths.js';
import { type Diagnostic, describe, Problem } from '../../storage/problem.js';
import { ARCHIVE_TYPES, archiveResponse, asBody, streamOf, whenClosed } from '../download.js';
import { type Call, operation } from '../operation.js';
import { archiveFormat, dialectName, flag, strip, webUrl } from '../schemas.js';
import { mediaTypeOf } from '../serving/media-types.js';
import { SANDBOXED } from '../serving/serve.js';
import { archiveOf, bodyOf } from '../upload.js';

export const ARCHIVE_UPLOAD = {
  description: 'A tar, tar.gz or zip archive, known by its bytes.',
  multipart: true,
};

const MAX_REDIRECTS = 5;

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
  }),
  upload: ARCHIVE_UPLOAD,
  responses: {
    200: {
      description: 'The rendered site, or one output.',
      types: [...Object.values(ARCHIVE_TYPES), '*/*'],
    },
  },

  async run(call) {
    const { press, c, query } = call;
    const { storage, engine, limits, importOptions } = press;
    const settings = { dialect: query.dialect, baseUrl: query.baseUrl, clock: press.now() };
    const { view, diagnostics, discard } = await storage.spool(archiveOf(c.env.incoming, limits), (file) =>
      openOneShot(storage, { kind: 'archive', file, strip: query.strip }, importOptions, settings),
    );
    whenClosed(c.env.outgoing, discard);
    const headers = warningsHeader(diagnostics);
    if (query.path !== undefined) return oneOutput(call, view, query.path, headers);
    const download = { name: 'site', format: query.format, entries: renderedFiles(engine, view), headers };
    return archiveResponse(download, c.env.outgoing, press);
  },
});

async function oneOutput(
  call: Call,
  view: View,
  typed: string,
  headers: Record<string, string>,
): Promise<Response> {
  const { engine } = call.press;
  let path = `/${typed.replace(/^\//, '')}`.normalize('NFC');
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const { output, status } = (await engine.answer(view, path)).held;
    if (!output || status === 404) break;
    if (output.kind === 'failed') throw Problem.revive(output.problem);
    if (output.kind === 'redirect') {
      path = decodePath(output.to) ?? '';
      continue;
    }
    const body = output.kind === 'rendered' ? output.body : undefined;
    const init = { headers: { 'Content-Type': mediaTypeOf(output, body), ...SANDBOXED, ...headers } };
    if (output.kind === 'rendered') return new Response(asBody(output.body), init);
    const blobs = engine.openBlobs(view);
    whenClosed(call.c.env.outgoing, async () => blobs.close());
    return new Response(
      streamOf(blobs.stream(output.blob)[Symbol.asyncIterator](), call.c.env.outgoing, call.press),
      init,
    );
  }
  throw new Problem('not-found', `the site has nothing at ${typed}`);
}

/** A JSON list in ASCII, of as many as fit a header. */
function warningsHeader(diagnostics: Diagnostic[]): Record<string, string> {
  const lines = diagnostics.slice(0, 5).map((each) => describe(each).slice(0, 120));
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
  responses: { 200: { description: 'The page.', types: ['text/html'] } },

  async run({ press, c, query }) {
    const name = normalizePath(posix.basename(query.name), press.limits);
    const content = await buffer(bodyOf(c.env.incoming, press.limits, 'pageBytes', { path: name }));
    const { body, diagnostics } = await press.engine.document({
      name,
      content,
      fragment: query.fragment,
      clock: press.now(),
    });
    return new Response(asBody(body), {
      headers: { 'Content-Type': 'text/html; charset=utf-8', ...SANDBOXED, ...warningsHeader(diagnostics) },
    });
  },
});

export const renderOperations = [render, renderDocument];
