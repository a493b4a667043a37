import { defineQuery } from '../../contract/dialect.js';
import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { encodePath, outputUrl, parseLocalLink } from '../../text/urls.js';
import { findFolderPage, findPageSource, resolveLink } from '../common/link-targets.js';
import { isPageSource } from './addresses.js';
import { loadCatalog } from './catalog.js';
import type { PageInput } from './page-model.js';

/** A page's output name. It is a query so that linking pages stay cached when the page's text changes. */
const pageOutput = defineQuery('plain/output-of-source', async (context, source: string) =>
  (await loadCatalog(context)).wantedNames().get(source),
);

/** The page that a link to a folder leads to: the folder's own, or else the page of that name beside it. */
const folderPage = defineRule('plain/page-of-folder', async ({ tree }, folder: string) => {
  if (await tree.kind(`${folder}index.html`)) return undefined;
  return (
    (await findFolderPage(tree, folder)) ?? (folder ? findPageSource(tree, folder.slice(0, -1)) : undefined)
  );
});

/** The output of a source, or of a folder that is given with its slash. Undefined if no page stands for it. */
export async function findOutput(
  context: RenderContext,
  path: string,
  moved: PageInput['moved'],
): Promise<string | undefined> {
  const isFolder = path.endsWith('/');
  const source = isFolder ? await context.derive(folderPage, path) : path;
  if (!source || !isPageSource(source)) return undefined;
  const movedTo = moved?.find(([each]) => each === source)?.[1];
  // A page that lost a folder's address no longer stands for the folder.
  if (movedTo) return isFolder ? undefined : movedTo;
  return context.derive(pageOutput, source);
}

/**
 * Rewrites a page's links, which are written between source files, into links between outputs. `linkTo` makes a link
 * of an address from the site's root.
 */
export function linkRewriter(
  context: RenderContext,
  page: { source: string; name: string; moved?: PageInput['moved'] },
  linkTo: (url: string) => string,
): (href: string) => Promise<string> {
  return async (href) => {
    // A link that names no source may name a generated output. If it is relative, it is right as it stands.
    const link =
      (await resolveLink(context, page, href)) ??
      (href.startsWith('/') ? parseLocalLink('', href) : undefined);
    if (!link) return href;
    const exists = link.path.endsWith('/') || (await context.tree.kind(link.path));
    const output = exists ? await findOutput(context, link.path, page.moved) : undefined;
    return linkTo(output ? outputUrl(output) : encodePath(link.path.replace(SCHMALTZ, ''))) + link.suffix;
  };
}
