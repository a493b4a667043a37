/** kagami's Markdown, whose markup people's style sheets and inbound links depend on. */
import Token from 'markdown-it/lib/token.mjs';
import { contentsList } from '../../markup/contents.js';
import { createParser } from '../../markup/markdown/parser.js';
import { commentsIn, firstHeading, headingsIn, replaceParagraphs } from '../../markup/markdown/tokens.js';
import type { Comment, Source } from '../../markup/markup.js';
import { MACRO } from './macros.js';

const md = createParser();

const normalizeLink = md.normalizeLink.bind(md);
md.normalizeLink = (url) => normalizeLink(url).replace(/%7B(\w+)%7D/g, '{$1}');

// `&period;` keeps a link to a source from being rewritten, so it must outlive the decoding of entities.
const { parseLinkDestination } = md.helpers;
md.helpers.parseLinkDestination = (text, start, max) => {
  const parsed = parseLinkDestination(text, start, max);
  const isLiteral = parsed.ok && /&period;md/i.test(text.slice(start, parsed.pos));
  return isLiteral ? { ...parsed, str: parsed.str.replace(/\.(md)(?=[#?]|$)/i, '%2E$1') } : parsed;
};

export const titleOf = (text: string): string | undefined => firstHeading(md, text, 1);

export const commentsOf = (source: Source): Comment[] => commentsIn(md, source);

/** The page's HTML with its macros still in it, and its table of contents. */
export function renderMarkdown(text: string): { html: string; contents: string } {
  const env = {};
  const tokens = md.parse(text, env);
  const anchor = anchors();
  const headings = headingsIn(tokens, (_, typed) => anchor(typed));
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
    contents: `<div class="toc">\n<p>Table of Contents</p>\n${contentsList(listed)}</div>`,
  };
}

/** Ids keep their letter case, and their colons and full stops. A repeat gets a number. */
function anchors(): (typed: string) => string {
  const counts = new Map<string, number>();
  return (typed) => {
    const base =
      typed.replace(/<[^<>]*>|\{\w+\}|[^\p{L}\p{M}\p{N}_:. -]/gu, '').replaceAll(' ', '-') || 'section';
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
