/** kagami's Markdown, whose markup people's style sheets and inbound links depend on. */
import { once } from '../../../../common/once.js';
import { createParser } from '../../../markup/markdown/parser.js';
import { renderMarkdown } from '../../../markup/markdown/render.js';
import { findMarkdownComments, firstHeading, replaceParagraphs } from '../../../markup/markdown/tokens.js';
import type { HtmlComment } from '../../../text/html.js';
import type { SourceText } from '../../../text/source-text.js';
import { renderHeadingList } from '../../../text/toc.js';
import { MACRO } from './template.js';

const parser = once(() => {
  const md = createParser({ keepsFlags: false });

  const normalizeLink = md.normalizeLink.bind(md);
  md.normalizeLink = (url) => normalizeLink(url).replace(/%7B(\w+)%7D/g, '{$1}');

  // `&period;` keeps a link to a source from being rewritten, so it must outlive the decoding of entities.
  const { parseLinkDestination } = md.helpers;
  md.helpers.parseLinkDestination = (text, start, max) => {
    const parsed = parseLinkDestination(text, start, max);
    const isLiteral = parsed.ok && /&period;md/i.test(text.slice(start, parsed.pos));
    return isLiteral ? { ...parsed, str: parsed.str.replace(/\.(md)(?=[#?]|$)/i, '%2E$1') } : parsed;
  };

  // A heading's id is on a span at its end, and a macro on a line of its own is no paragraph.
  md.renderer.rules.heading_open = (tokens, at) => `<${tokens[at]?.tag}>`;
  md.renderer.rules.heading_close = (tokens, at) =>
    `<span id="${tokens[at - 2]?.attrGet('id')}"></span></${tokens[at]?.tag}>\n`;
  md.core.ruler.push('macro_lines', ({ tokens }) =>
    replaceParagraphs(tokens, (text) => (/^\{\w+\}$/.test(text) ? `${text}\n` : undefined)),
  );
  return md;
});

export const findTitle = (text: string): string | undefined => firstHeading(parser(), text);

export const findPageComments = (source: SourceText): HtmlComment[] => findMarkdownComments(parser(), source);

/** The page's HTML with its macros still in it, and its table of contents. */
export async function renderBody(source: SourceText): Promise<{ html: string; contents: string }> {
  const { html, headings } = await renderMarkdown({ parser, headingIds }, source);
  const listed = headings.map((heading) => ({ ...heading, text: heading.text.replace(MACRO, '').trim() }));
  return {
    html,
    contents: `<div class="toc">\n<p>Table of Contents</p>\n${renderHeadingList(listed)}</div>`,
  };
}

/** Makes kagami's heading ids, which keep letter case, colons and full stops. A repeat gets a number. */
function headingIds(): (text: string, raw: string) => string {
  const counts = new Map<string, number>();
  return (_text, raw) => {
    const base =
      raw.replace(/<[^<>]*>|\{\w+\}|[^\p{L}\p{M}\p{N}_:. -]/gu, '').replaceAll(' ', '-') || 'section';
    let id = base;
    while (counts.has(id)) {
      const count = (counts.get(base) as number) + 1;
      counts.set(base, count);
      id = `${base}-${count}`;
    }
    counts.set(id, 0);
    return id;
  };
}
