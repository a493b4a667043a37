/** Decides which source a link names, however its author spelled it. */

import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import type { SourceTree } from '../../contract/source-tree.js';
import type { LocalLink } from '../../text/urls.js';
import { parentFolders, parseLocalLink } from '../../text/urls.js';

const PAGE_EXTENSIONS = ['md', 'markdown', 'phtml', 'lht', 'lh', 'st', 'schmaltz', 'md.schmaltz'];
const FOLDER_PAGES = ['index', '_index', 'README'];

/** The file or folder at exactly this path. A folder is returned with its slash. */
async function findExact(tree: SourceTree, path: string): Promise<string | undefined> {
  const trimmed = path.replace(/\/$/, '');
  const kind = await tree.kind(trimmed);
  if (kind === 'folder') return trimmed && `${trimmed}/`;
  return kind ? trimmed : (await tree.kind(`${trimmed}.schmaltz`)) && `${trimmed}.schmaltz`;
}

/** The page source whose path, without its extension, is `stem`. */
export async function findPageSource(tree: SourceTree, stem: string): Promise<string | undefined> {
  for (const extension of PAGE_EXTENSIONS) {
    const found = await tree.find(`${stem}.${extension}`);
    if (found) return found;
  }
  return undefined;
}

/** The page that stands for a folder, which is given with its slash. */
export async function findFolderPage(tree: SourceTree, folder: string): Promise<string | undefined> {
  for (const stem of FOLDER_PAGES) {
    const found = await findPageSource(tree, folder + stem);
    if (found) return found;
  }
  return undefined;
}

/** The source that a path from the root names: as it is, in another letter case, without its extension, or as `.html`. */
export const sourceAtPath = defineRule('links/source-at-path', async ({ tree }, path: string) => {
  const exact = await findExact(tree, path);
  if (exact !== undefined) return exact;
  const stem = path.replace(/(\/index)?\.html?$|\/$/i, '');
  const folder =
    /\/index\.html?$/i.test(path) && (await tree.kind(stem)) === 'folder' ? `${stem}/` : undefined;
  return (await tree.find(path)) ?? folder ?? findPageSource(tree, stem);
});

/**
 * The source that a link in `from.source` names. A link that is not exactly a source's path is read first as a browser
 * would read it on the page `from.name`, so that a link that works as typed keeps its meaning.
 */
export async function resolveLink(
  context: RenderContext,
  from: { source: string; name: string },
  typed: string,
): Promise<LocalLink | undefined> {
  const href = typed.replace(/^[^?#]*/, (path) => path.replace(/\\|%5C/gi, '/'));
  const link = parseLocalLink(from.source, href);
  const exact = link && (await findExact(context.tree, link.path));
  if (link && exact !== undefined) return { ...link, path: exact };

  // Zola's `@/` is the content folder, which is the root or a folder above the page.
  const readings = href.startsWith('@/')
    ? ['', ...parentFolders(from.source)].map((folder) => parseLocalLink(folder, href.slice(2)))
    : [parseLocalLink(from.name, href), link];
  for (const reading of readings) {
    const path = reading && (await context.derive(sourceAtPath, reading.path));
    if (reading && typeof path === 'string') return { ...reading, path };
  }
  return undefined;
}
