/** Renders a note, with the notes that it embeds. */

import { slug } from 'github-slugger';
import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { type Flavour, renderMarkdown } from '../../markup/markdown/render.js';
import type { RenderedBody } from '../../markup/markup.js';
import { readBody } from '../../site/body.js';
import { createLinks, namedTarget, reportingDeadLinks } from '../../site/links.js';
import type { BodyInput } from '../../site/reader.js';
import type { Heading } from '../../text/toc.js';
import { decodePath } from '../../text/urls.js';
import { obsidianMarkdown } from './markdown.js';
import { excerpt, withoutComments } from './note.js';

const PLUGIN_BLOCK = /^[ \t>]*(?:```|~~~)+[ \t]*(dataview(?:js)?|query|tasks|base)\b/m;
/** Notes that each embed the next twice would otherwise double a page at every step. */
const MAX_EMBEDS = 200;

/** An embedded note's headings have no ids, which could repeat those of the page. */
const embeddedMarkdown: Flavour = { ...obsidianMarkdown, headingIds: undefined };

export function renderBody(context: RenderContext, page: BodyInput): Promise<RenderedBody> {
  let embeds = 0;

  /** `part` is the heading or block to take, and `within` has the embeds that led here. */
  async function renderNote(
    source: string,
    part: string | undefined,
    within: string[],
  ): Promise<RenderedBody> {
    const chain = [...within, `${source}#${part ?? ''}`];
    const body = await readBody(context, source);
    const text = withoutComments(body.text);
    reportPluginBlocks(context, text);
    const links = createLinks(context, { ...page, source });

    // An ordinary link may also give a name and a heading's text, as a wikilink does.
    const link = async (href: string, headings: Heading[] = []): Promise<string> => {
      const target = decodePath(href) ?? href;
      const isOwnAnchor = href.startsWith('#') && !headings.some(({ id }) => id === slug(target.slice(1)));
      const mayBeName = !isOwnAnchor && !/^(\/|[a-z][a-z\d+.-]*:|$)/i.test(href);
      return (mayBeName && (await links.wikilink(target))) || links.link(href);
    };

    // A note that would embed itself stays a link.
    const embed = async (target: string): Promise<string | undefined> => {
      const found = await context.derive(namedTarget, [source, target]);
      if (!found?.source || chain.includes(`${found.source}#${found.part ?? ''}`) || embeds++ >= MAX_EMBEDS)
        return undefined;
      return (await renderNote(found.source, found.part, chain)).html;
    };

    const wikilink = reportingDeadLinks(context, source, links.wikilink);
    const flavour = within.length > 0 ? embeddedMarkdown : obsidianMarkdown;
    const shown = { ...body, text: part ? excerpt(text, part) : text };
    return renderMarkdown(flavour, shown, { ...links, link, embed, wikilink, env: { math: true } });
  }

  return renderNote(page.source, undefined, []);
}

/** The warning names no note, so that a whole vault's blocks make one diagnostic for each plugin. */
function reportPluginBlocks(context: RenderContext, text: string): void {
  const plugin = PLUGIN_BLOCK.exec(text)?.[1];
  if (plugin)
    context.report(warning(`${plugin} blocks need Obsidian, and are shown as code`, { path: '.obsidian' }));
}
