import { stream } from 'hono/streaming';
import * as z from 'zod';
import { Problem } from '../../common/problem.js';
import type { SiteReader } from '../../hosting/sites/site-reader.js';
import type { CheckOptions } from '../../render/engine/check.js';
import type { Downloads } from '../http/download.js';
import { ARCHIVE_TYPES, closeSignal } from '../http/download.js';
import { publicDetail } from '../http/problem-response.js';
import type { ApiRoute, ResponseHeader } from './operation.js';
import { operation, route } from './operation.js';
import { archiveFormat, components, diagnostic, flag, revisionQuery, skipErrors } from './schemas.js';

const PROGRESS_STEPS = 100;

const download = {
  method: 'GET',
  access: 'site',
  query: z.strictObject({ format: archiveFormat, revision: revisionQuery }),
  responses: {
    200: {
      description: 'An archive with no wrapping folder.',
      types: Object.values(ARCHIVE_TYPES),
      headers: ['Content-Disposition'] as ResponseHeader[],
    },
  },
} as const;

const archive = operation({
  ...download,
  id: 'getArchive',
  path: '/sites/{site}/archive',
  summary: 'Download the rendered site',
  query: download.query.extend({ skipErrors }),
  description:
    'Without `skipErrors`, a page that fails makes it a 422 or, once sending has begun, cuts the connection.',
});

const source = operation({
  ...download,
  id: 'getSource',
  path: '/sites/{site}/source',
  summary: "Download the site's sources",
});

const check = operation({
  id: 'check',
  method: 'GET',
  path: '/sites/{site}/check',
  summary: 'Render everything, and list what is wrong',
  description: 'Render errors, warnings, and broken internal links, images and anchors.',
  access: 'site',
  query: z.strictObject({
    revision: revisionQuery,
    progress: flag
      .default(false)
      .describe('Answer in lines of JSON: `{done, total}` as it goes, and last the result.'),
  }),
  responses: {
    200: {
      description: 'What was found.',
      json: z.object({ diagnostics: z.array(diagnostic) }).register(components, { id: 'Check' }),
    },
  },
});

interface Dependencies {
  reader: SiteReader;
  downloads: Downloads;
}

export const exportRoutes = ({ reader, downloads }: Dependencies): ApiRoute[] => [
  route(archive, async ({ c, site, query: { format, revision, skipErrors } }) => {
    const entries = await reader.renderedFiles(
      { site, revision },
      { skipErrors },
      closeSignal(c.env.outgoing),
    );
    return downloads.archive({ name: site, format, entries }, c.env.outgoing);
  }),

  route(source, async ({ c, site, query: { format, revision } }) => {
    const entries = await reader.sourceFiles({ site, revision }, closeSignal(c.env.outgoing));
    return downloads.archive({ name: `${site}-source`, format, entries }, c.env.outgoing);
  }),

  route(check, async ({ c, site, query: { revision, progress } }) => {
    const run = async (options?: CheckOptions): Promise<object> => ({
      diagnostics: await reader.check({ site, revision }, closeSignal(c.env.outgoing), options),
    });
    if (!progress) return c.json(await run());
    c.header('Content-Type', 'application/x-ndjson');
    return stream(c, async (lines) => {
      const onProgress = (done: number, total: number): void => {
        if (done % Math.ceil(total / PROGRESS_STEPS) === 0)
          void lines.writeln(JSON.stringify({ done, total }));
      };
      await lines.writeln(
        JSON.stringify(
          await run({ onProgress }).catch((error: unknown) => ({
            detail: publicDetail(Problem.from(error)),
          })),
        ),
      );
    });
  }),
];
