/** Renders a note, with the notes that it embeds. */

import { slug } from 'github-slugger';
import { warning } from '../../../common/problem.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { type Flavour, renderMarkdown } from '../../markup/markdown/render.js';
import { assignHeadingIds } from '../../markup/markdown/tokens.js';
import type { RenderedBody } from '../../markup/markup.js';
import { readBody } from '../../site/body.js';
import { configPart } from '../../site/config.js';
import { locateOffset } from '../../site/includes.js';
import { createLinks, linkerFrom, namedTarget, reportingDeadLinks } from '../../site/links.js';
import type { BodyInput } from '../../site/reader.js';
import { headingIds } from '../../text/heading-ids.js';
import type { Heading } from '../../text/toc.js';
import { decodePath, encodePath } from '../../text/urls.js';
import { withoutComments } from './comments.js';
import type { VaultConfig } from './config.js';
import { type NoteOptions, obsidianMarkdown } from './markdown.js';
import { findHeading, listHeadings, type PartRequest } from './parts.js';

const PLUGIN_BLOCK = /^[ \t>]*(?:```|~~~)+[ \t]*(dataview(?:js)?|query|tasks|base)\b/gm;
/** Notes that each embed the next twice would otherwise double a page at every step. */
const MAX_EMBEDS = 200;

/** An embedded note's headings have no ids, which could repeat those of the page. */
const embeddedMarkdown: Flavour = { ...obsidianMarkdown, headingIds: undefined };

const readConfig = configPart<VaultConfig>();

export async function renderBody(context: RenderContext, page: BodyInput): Promise<RenderedBody> {
  const { hasStrictLineBreaks } = await readConfig(context, 'markup');
  let embeds = 0;

  /** `part` is the heading or block to take, and `within` has the embeds that led here. */
  async function renderNote(source: string, part: PartRequest, within: string[]): Promise<RenderedBody> {
    const chain = [...within, [source, ...part.names].join('#')];
    const body = await readBody(context, source);
    const text = withoutComments(body.text);
    reportPluginBlocks(context, text);
    const links = createLinks(context, { ...page, source });

    const linkByName = async (target: string): Promise<string | undefined> => {
      const url = await findUrl(context, source, target);
      return url === undefined ? undefined : linkerFrom(page)(url);
    };

    // An ordinary link may also give a name and a heading's text, as a wikilink does.
    const link = async (href: string, headings: Heading[] = []): Promise<string> => {
      const target = decodePath(href) ?? href;
      const isOwnAnchor = href.startsWith('#') && !headings.some(({ id }) => id === slug(target.slice(1)));
      const mayBeName = !isOwnAnchor && !/^(\/|[a-z][a-z\d+.-]*:|$)/i.test(href);
      return (mayBeName && (await linkByName(target))) || links.link(href);
    };

    // An embed that would hold itself, or that names a part which is not there, stays a link.
    const embed = async (target: string): Promise<string | undefined> => {
      const found = await context.derive(namedTarget, [source, target]);
      if (!found?.source || chain.includes([found.source, ...found.parts].join('#'))) return undefined;
      if (embeds++ >= MAX_EMBEDS) return undefined;
      const wanted: PartRequest = { names: found.parts };
      const { html } = await renderNote(found.source, wanted, chain);
      if (wanted.isFound !== false) return html;
      const location = locateOffset(body, Math.max(0, body.text.indexOf(target)));
      context.report(warning(`dead embed: the note has no heading or block for "${target}"`, location));
      return undefined;
    };

    const wikilink = reportingDeadLinks(context, source, linkByName);
    const isEmbedded = within.length > 0;
    const docId = isEmbedded ? `embed${embeds}` : undefined;
    const env: NoteOptions = { math: true, hasStrictLineBreaks, part, docId };
    const flavour = isEmbedded ? embeddedMarkdown : obsidianMarkdown;
    return renderMarkdown(flavour, { ...body, text }, { ...links, link, embed, wikilink, env });
  }

  return renderNote(page.source, { names: [] }, []);
}

/** A note's headings. It is a rule, so that the notes which link to them do not depend on the rest of its text. */
const outline = defineRule('obsidian/outline', async (context, source: string) => {
  const { text } = await readBody(context, source);
  const env: NoteOptions = { math: true };
  const tokens = obsidianMarkdown.parser().parse(withoutComments(text), env);
  const ids = assignHeadingIds(tokens, headingIds).map(({ id }) => id);
  return listHeadings(tokens).map(({ level, typed }, at) => ({ level, typed, id: ids[at] ?? '' }));
});

/** Where `name#heading#subheading` leads, as a URL from the site's root. */
async function findUrl(context: RenderContext, from: string, target: string): Promise<string | undefined> {
  const found = await context.derive(namedTarget, [from, target]);
  const [first] = found?.parts ?? [];
  if (!found?.source || !first || first.startsWith('^')) return found?.url;
  const headings = await context.derive(outline, found.source);
  const id = headings[findHeading(headings, found.parts)]?.id;
  return id ? found.url.replace(/#.*/, () => `#${encodePath(id)}`) : found.url;
}

/** The warning names no note, so that a whole vault's blocks make one diagnostic for each plugin. */
function reportPluginBlocks(context: RenderContext, text: string): void {
  for (const plugin of new Set(Array.from(text.matchAll(PLUGIN_BLOCK), ([, name]) => name)))
    context.report(warning(`${plugin} blocks need Obsidian, and are shown as code`, { path: '.obsidian' }));
}
