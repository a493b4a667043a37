/** Rewrites a body's links, which are written between sources, into links between outputs. */

import { warning } from '../../common/problem.js';
import type { RenderContext, Reporter } from '../contract/rule.js';
import type { Links } from '../markup/markup.js';
import { readSource } from '../text/source-text.js';
import { relativeUrl } from '../text/urls.js';
import { locateOffset } from './includes.js';
import { resolveLink, resolveName } from './link-targets.js';
import { defineLibraryQuery } from './open-library.js';
import type { BodyInput } from './reader.js';

/** A link to another site, or within the page. */
const NOT_LOCAL = /^([a-z][a-z\d+.-]*:|\/\/|[#?]|$)/i;

// Each link is one question, so a page is rendered again only if one of its own targets moves.
const linkTarget = defineLibraryQuery(
  'site/link',
  (library, [source, output, href]: [string, string, string]) =>
    resolveLink(library, { source, output }, href),
);

export const namedTarget = defineLibraryQuery('site/wikilink', (library, [from, target]: [string, string]) =>
  resolveName(library, from, target),
);

/** Gives a function that makes a URL from the site's root into a link from a page. */
export const linkerFrom =
  ({ output, root }: Pick<BodyInput, 'output' | 'root'>) =>
  (url: string): string => {
    if (root !== undefined) return `${root}/${url}`;
    // A first segment with a colon would be read as a scheme, and a bare query or fragment as this very page.
    return relativeUrl(output, url).replace(/^(?=[?#]|[^/?#]*:)/, './');
  };

export function createLinks(context: RenderContext, place: BodyInput): Links & { report: Reporter } {
  const { source, output } = place;
  const linkTo = linkerFrom(place);
  return {
    report: context.report,
    async link(href) {
      const url = NOT_LOCAL.test(href) ? undefined : await context.derive(linkTarget, [source, output, href]);
      return url === undefined ? href : linkTo(url);
    },
    async wikilink(target) {
      const found = await context.derive(namedTarget, [source, target]);
      return found && linkTo(found.url);
    },
  };
}

/** Makes a wikilink resolver warn of each name that it does not find. */
export const reportingDeadLinks =
  (context: RenderContext, path: string, wikilink: Links['wikilink']): Links['wikilink'] =>
  async (target) => {
    const href = await wikilink(target);
    if (href) return href;
    const cause = /^[^#]*\.(base|canvas)(#|$)/i.test(target)
      ? `bases and canvases, such as "${target}", are not served`
      : `nothing is called "${target}"`;
    const source = await readSource(context, path);
    context.report(warning(`dead link: ${cause}`, locateOffset(source, source.text.indexOf(target))));
    return undefined;
  };
