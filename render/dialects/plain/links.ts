import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import { encodePath, outputUrl, parentFolder, parseLocalLink } from '../../text/urls.js';
import {
  isIndexSource,
  isPageSource,
  isReadme,
  loadMetadataOptions,
  outputName,
  readMetadata,
} from './metadata.js';

/** A source's output name. It is a rule so that linking pages stay cached when the source's text changes. */
const sourceOutput = defineRule('plain/output-of-source', async (context, path: string) => {
  const source = (await context.tree.kind(path)) ? path : `${path}.schmaltz`;
  const bytes = await context.tree.read(source);
  if (!bytes) return undefined;
  const folder = parentFolder(source);
  const siblings = isReadme(source) ? await context.tree.list(folder.slice(0, -1)) : [];
  const hasIndex = siblings.some(({ name, kind }) => kind === 'file' && isIndexSource(folder + name));
  return outputName(
    await readMetadata(source, bytes, await loadMetadataOptions(context), context.limits),
    hasIndex,
  );
});

/**
 * Rewrites the links of the page `source`, which are written between source files, into links
 * between outputs. `linkTo` makes a link of an address from the site's root.
 */
export function linkRewriter(
  context: RenderContext,
  source: string,
  linkTo: (url: string) => string,
): (href: string) => Promise<string> {
  return async (href) => {
    const link = parseLocalLink(source, href);
    if (!link) return href;
    const { path, suffix } = link;
    const output = isPageSource(path) ? await context.derive(sourceOutput, path) : undefined;
    if (output) return linkTo(outputUrl(output)) + suffix;
    const kind = await context.tree.kind(path.replace(/\/$/, ''));
    // A relative link that names no source is taken to be relative to the page's URL, and is left alone.
    if (!kind && !href.startsWith('/')) return href;
    const slash = kind === 'folder' && path !== '' && !path.endsWith('/') ? '/' : '';
    return linkTo(encodePath(path) + slash) + suffix;
  };
}
