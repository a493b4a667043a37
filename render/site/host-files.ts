/** Finds `_redirects` and `_headers`, which are for the host and are not served. */

import type { RenderContext } from '../contract/rule.js';
import { readSource, type SourceText } from '../text/source-text.js';
import { hasReader, loadCopiedFolders } from './config.js';

/** A host reads these files from the built site, so they count in each folder that the site's tool copies, and in the root. */
export async function readHostFiles(context: RenderContext, name: string): Promise<SourceText[]> {
  const folders = hasReader(context) ? await loadCopiedFolders(context) : [];
  const files: SourceText[] = [];
  for (const folder of new Set([...folders, ''])) {
    const path = await context.tree.find(folder + name);
    if (path) files.push(await readSource(context, path));
  }
  return files;
}
