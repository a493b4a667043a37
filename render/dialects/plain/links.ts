import { defineRule, type Site } from '../../engine/dialect.js';
import { encodePath, folderOf, localLink, urlOf } from '../../markup/urls.js';
import { factOptionsOf, isIndexSource, isPageSource, isReadme, outputOf, readFacts } from './facts.js';

/** A page's output. Those who link to it depend on this alone, so its other edits leave them cached. */
const outputOfSource = defineRule('plain/output-of-source', async (site, path: string) => {
  const source = (await site.tree.kind(path)) ? path : `${path}.schmaltz`;
  const bytes = await site.tree.read(source);
  if (!bytes) return undefined;
  const folder = folderOf(source);
  const siblings = isReadme(source) ? await site.tree.list(folder.slice(0, -1)) : [];
  const hasIndex = siblings.some(({ name, kind }) => kind === 'file' && isIndexSource(folder + name));
  return outputOf(await readFacts(source, bytes, await factOptionsOf(site), site.limits), hasIndex);
});

/**
 * Rewrites the links of the page `source`, which are written between source files, into links
 * between outputs. `linkTo` makes a link of an address from the site's root.
 */
export function linkRewriter(
  site: Site,
  source: string,
  linkTo: (url: string) => string,
): (href: string) => Promise<string> {
  return async (href) => {
    const link = localLink(source, href);
    if (!link) return href;
    const { path, suffix } = link;
    const output = isPageSource(path) ? await site.derive(outputOfSource, path) : undefined;
    if (output) return linkTo(urlOf(output)) + suffix;
    const kind = await site.tree.kind(path.replace(/\/$/, ''));
    // A relative link to no source was written for the page's address, and already works.
    if (!kind && !href.startsWith('/')) return href;
    const slash = kind === 'folder' && path !== '' && !path.endsWith('/') ? '/' : '';
    return linkTo(encodePath(path) + slash) + suffix;
  };
}
