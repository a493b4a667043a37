/** The one way from Markdown to HTML. A flavour is a parser, and ids, links and contents are rules over its tokens. */

import type { Diagnostic } from '../../../common/problem.js';
import type { SourceText } from '../../text/source-text.js';
import { renderToc } from '../../text/toc.js';
import type { Links, RenderedBody } from '../markup.js';
import { drawDiagrams } from './diagrams.js';
import { rewriteTargets } from './links.js';
import { assignHeadingIds, opensWithTitle, replaceParagraphs } from './tokens.js';
import type { MarkdownIt } from './types.js';
import { resolveWikilinks } from './wikilinks.js';

/** One tool's Markdown. */
export interface Flavour {
  parser(): MarkdownIt;
  /** Makes the ids of one page's headings, from their words or their source. `taken` has those that the author chose. */
  headingIds?(taken: string[]): (text: string, source: string) => string;
  /** The paragraph that the table of contents replaces. */
  contentsMarker?: string;
  /** Whether a wikilink that names nothing is shown as a dead link. Otherwise it is text, as it was typed. */
  marksDeadLinks?: boolean;
  /** Whether the addresses in raw HTML stay as they were typed. */
  keepsHtmlLinks?: boolean;
}

export interface MarkdownOptions extends Partial<Links> {
  /** Options for the flavour's own rules, which markdown-it calls their environment. */
  env?: object;
  /** With this, diagrams are drawn, and it is told of any that cannot be. */
  report?(diagnostic: Diagnostic): void;
}

export async function renderMarkdown(
  flavour: Flavour,
  source: SourceText,
  { env = {}, report, link, wikilink, embed }: MarkdownOptions = {},
): Promise<RenderedBody> {
  const md = flavour.parser();
  const tokens = md.parse(source.text, env);
  await resolveWikilinks(tokens, { wikilink, embed }, flavour.marksDeadLinks);
  const headings = flavour.headingIds ? assignHeadingIds(tokens, flavour.headingIds) : [];
  if (link) await rewriteTargets(tokens, (href) => link(href, headings), flavour.keepsHtmlLinks);
  if (report) await drawDiagrams(tokens, source, report);

  const body = { headings, opensWithTitle: opensWithTitle(tokens), hasToc: false };
  replaceParagraphs(tokens, (text) => {
    if (text !== flavour.contentsMarker) return undefined;
    body.hasToc = true;
    return renderToc(body);
  });
  return { ...body, html: md.renderer.render(tokens, md.options, env) };
}
