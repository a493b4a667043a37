/** kagami's Markdown, whose markup people's style sheets and inbound links depend on. */
import Token from 'markdown-it/lib/token.mjs';
import { once } from '../../../../common/once.js';
import { createParser } from '../../../markup/markdown/parser.js';
import {
  findHeadings,
  findMarkdownComments,
  firstHeading,
  replaceParagraphs,
} from '../../../markup/markdown/tokens.js';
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
  return md;
});

export const findTitle = (text: string): string | undefined => firstHeading(parser(), text);

export const findPageComments = (source: SourceText): HtmlComment[] => findMarkdownComments(parser(), source);

/** The page's HTML with its macros still in it, and its table of contents. */
export function renderMarkdown(text: string): { html: string; contents: string } {
  const [md, env] = [parser(), {}];
  const tokens = md.parse(text, env);
  const anchor = anchors();
  const headings = findHeadings(tokens, (_, raw) => anchor(raw));
  for (const { at, id } of headings) {
    const span = Object.assign(new Token('html_inline', '', 0), {
      content: `<span id="${id}"></span>`,
    });
    tokens[at + 1]?.children?.push(span);
  }
  replaceParagraphs(tokens, (paragraph) => (/^\{\w+\}$/.test(paragraph) ? `${paragraph}\n` : undefined));

  const listed = headings.map((heading) => ({ ...heading, text: heading.text.replace(MACRO, '').trim() }));
  return {
    html: md.renderer.render(tokens, md.options, env),
    contents: `<div class="toc">\n<p>Table of Contents</p>\n${renderHeadingList(listed)}</div>`,
  };
}

/** Makes kagami's heading ids, which keep letter case, colons and full stops. A repeat gets a number. */
function anchors(): (raw: string) => string {
  const counts = new Map<string, number>();
  return (raw) => {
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
