import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import { decodeText, isBinary } from '../../text/encoding.js';
import { encodePath, parentFolder, parseLocalLink, relativeUrl } from '../../text/urls.js';
import { resolveLink } from '../common/link-targets.js';
import { pageName } from './addresses.js';
import { detectFormat, isCandidate, isReadme } from './selection.js';
import { literateSettings } from './settings.js';

/** Where a link to a path leads. It is a rule so that linking pages do not depend on the target's contents. */
const linkTarget = defineRule('literate/target', async (context, path: string) => {
  const { selection } = await context.derive(literateSettings, null);
  const trimmed = path.replace(/\/$/, '');
  if ((await context.tree.kind(trimmed)) === 'folder') return trimmed && `${trimmed}/`;
  const isReadable =
    isCandidate(path, selection) && ((await context.tree.size(path)) ?? 0) <= context.limits.pageBytes;
  const bytes = isReadable ? await context.tree.read(path) : undefined;
  if (
    !bytes ||
    isBinary(bytes) ||
    !detectFormat(
      path,
      decodeText(bytes, path, () => {}),
      selection,
    )
  )
    return path;
  return isReadme(path) ? parentFolder(path) : pageName(path);
});

/**
 * Rewrites links between repository files into links between pages. `name` is the output that shows
 * `source`.
 */
export function linkRewriter(
  context: RenderContext,
  source: string,
  name: string,
): (href: string) => Promise<string> {
  return async (href) => {
    const link = (await resolveLink(context, { source, name }, href)) ?? parseLocalLink(source, href);
    return link
      ? relativeUrl(name, encodePath(await context.derive(linkTarget, link.path))) + link.suffix
      : href;
  };
}
