import { z } from 'zod';
import { checkSite } from '../../render/engine/check.js';
import { renderedFiles, sourceFiles } from '../../render/engine/export.js';
import type { Revision } from '../../storage/store.js';
import { ARCHIVE_TYPES, archiveResponse, whenClosed } from '../download.js';
import { type Call, operation } from '../operation.js';
import { archiveFormat, components, diagnostic, revisionQuery } from '../schemas.js';

/** The revision that a request names, kept from collection for as long as the answer takes. */
export async function heldRevision({
  press,
  c,
  site,
  query,
}: Call<{ revision?: string }>): Promise<Revision> {
  const revision = await press.directory.revision(site, query.revision);
  const unpin = press.upkeep.pin(revision.tree);
  whenClosed(c.env.outgoing, async () => unpin());
  return revision;
}

const download = {
  method: 'GET',
  access: 'site',
  query: z.strictObject({ format: archiveFormat, revision: revisionQuery }),
  responses: {
    200: { description: 'An archive with no wrapping folder.', types: Object.values(ARCHIVE_TYPES) },
  },
} as const;

const archive = operation({
  ...download,
  id: 'getArchive',
  path: '/sites/{site}/archive',
  summary: 'Download the rendered site',
  description: 'A page that fails makes it a 422 or, once sending has begun, cuts the connection.',
  async run(call) {
    const { press, c, site, query } = call;
    const { format } = query;
    const view = press.directory.view(await heldRevision(call));
    return archiveResponse(
      { name: site, format, entries: renderedFiles(press.engine, view) },
      c.env.outgoing,
      press,
    );
  },
});

const source = operation({
  ...download,
  id: 'getSource',
  path: '/sites/{site}/source',
  summary: "Download the site's sources",
  async run(call) {
    const { press, c, site, query } = call;
    const { format } = query;
    const entries = sourceFiles(press.storage.trees, (await heldRevision(call)).tree);
    return archiveResponse({ name: `${site}-source`, format, entries }, c.env.outgoing, press);
  },
});

const check = operation({
  id: 'check',
  method: 'GET',
  path: '/sites/{site}/check',
  summary: 'Render everything, and list what is wrong',
  description: 'Render errors, warnings, and broken internal links, images and anchors.',
  access: 'site',
  query: z.strictObject({ revision: revisionQuery }),
  responses: {
    200: {
      description: 'What was found.',
      json: z.object({ diagnostics: z.array(diagnostic) }).register(components, { id: 'Check' }),
    },
  },
  async run(call) {
    const { press, c } = call;
    const revision = await heldRevision(call);
    const warnings = revision.diagnostics.filter(({ severity }) => severity === 'warning');
    return c.json({ diagnostics: await checkSite(press.engine, press.directory.view(revision), warnings) });
  },
});

export const exportOperations = [archive, source, check];
