import type { RenderContext } from '../../../contract/rule.js';
import { macro, SOURCE_ROOT } from './settings.js';

/** Rewrites a link within the site from `.md` to `.htm`. `raw` has its entities, so `&period;md` opts out. */
export async function rewriteLink(
  context: RenderContext,
  href: string,
  raw: string,
  root: string,
): Promise<string> {
  let link = href;
  // A macro built from $DOC_ROOT holds the sandbox's `/site` path, which must become a relative link.
  if (link.startsWith(`${SOURCE_ROOT}/`) && (await context.derive(macro, 'DOC_ROOT')) === SOURCE_ROOT) {
    const isFolderOfSite = (await context.tree.kind('site')) ?? (await context.tree.kind('.src/site'));
    if (!isFolderOfSite) link = root + link.slice(SOURCE_ROOT.length);
  }
  if (!/^[^#?]*\.md([#?]|$)/i.test(raw)) return link;
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(link)) {
    const ownPrefixes = [
      await context.derive(macro, 'SITE_HOSTNAME'),
      await context.derive(macro, 'DOC_ROOT'),
    ];
    if (!ownPrefixes.some((prefix) => prefix && link.startsWith(prefix.replace(/\/?$/, '/')))) return link;
  }
  return link.replace(/\.md(?=[#?]|$)/i, '.htm');
}
