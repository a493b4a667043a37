/** The ids of Markdown headings, and the title of a Markdown page. */

import { htmlToText } from '../../text/html.js';
import { findTitleHeading } from '../../text/title-heading.js';
import type { MarkdownIt, Token } from './types.js';

/** `{#id}` at the end of a heading, as Pandoc, Hugo and kramdown have it. Classes may follow the id. */
const OWN_ID = /(?<!\\)\{:? ?#([\p{L}\p{N}_][\p{L}\p{M}\p{N}_:.-]*)((?: \.[\w-]+)*) ?\}$/u;
const MAYBE_H1 = /^ {0,3}(#[ \t]|=+[ \t]*$)|<h1/im;

/** Gives a heading the id that its author chose. */
export function ownHeadingIds(md: MarkdownIt): void {
  md.core.ruler.after('block', 'own_heading_ids', ({ tokens }) => {
    for (const [at, token] of tokens.entries()) {
      const inline = tokens[at + 1] as Token;
      const found = token.type === 'heading_open' && OWN_ID.exec(inline.content);
      if (!found) continue;
      inline.content = inline.content.slice(0, found.index).trimEnd();
      token.attrSet('id', found[1] as string);
      if (found[2]) token.attrSet('class', found[2].replaceAll('.', '').trim());
    }
  });
}

/** `{#id .class key=value}` at the end of a heading, in any order, as Hugo has it. */
const ATTRIBUTES = /(?<!\\)\{\s*((?:[#.][^\s{}]+|[\w-]+=(?:"[^"]*"|[^\s{}]+))(?:\s[^{}]*)?)\}$/;

export function headingAttributes(md: MarkdownIt): void {
  md.core.ruler.after('block', 'heading_attributes', ({ tokens }) => {
    for (const [at, token] of tokens.entries()) {
      const inline = tokens[at + 1] as Token;
      const found = token.type === 'heading_open' && ATTRIBUTES.exec(inline.content);
      if (!found) continue;
      inline.content = inline.content.slice(0, found.index).replace(/\s+#*\s*$/, '');
      for (const [, mark, value = ''] of (found[1] as string).matchAll(
        /(?<!\S)(#|\.|id=|class=)("[^"]*"|\S+)/g,
      )) {
        if (mark === '#' || mark === 'id=') token.attrSet('id', value.replaceAll('"', ''));
        else token.attrJoin('class', value.replaceAll('"', ''));
      }
    }
  });
}

/** Finds a page's title without rendering the page. It is mostly near the top, so that is tried first. */
export function findMarkdownTitle(md: MarkdownIt, text: string): string | undefined {
  const cut = text.indexOf('\n\n', 64);
  const start = cut === -1 ? text : text.slice(0, cut);
  // A bracket may be a reference, which can be defined anywhere.
  const isSelfContained = start === text || !start.includes('[');
  const early = renderOutline(md, start);
  const found = findTitleHeading(early);
  const isSettled = found?.level === 1 || ((found || htmlToText(early)) && !MAYBE_H1.test(text));
  return (isSettled && isSelfContained ? found : findTitleHeading(renderOutline(md, text)))?.text;
}

/** Just enough HTML to find the title in: raw HTML, the first blocks, and the `h1`s. */
function renderOutline(md: MarkdownIt, text: string): string {
  const tokens = [] as Token[];
  const env = {};
  md.block.parse(`${text}\n`, md, env, tokens);
  let html = '';
  let hasWords = false;
  for (const [at, { type, tag, level, content }] of tokens.entries()) {
    const inline = (): string => md.renderInline((tokens[at + 1] as Token).content.replace(OWN_ID, ''), env);
    if (type === 'html_block') html += content;
    else if (type === 'heading_open' && level === 0 && (tag === 'h1' || !hasWords))
      html += `<${tag}>${inline()}</${tag}>`;
    else if (!hasWords && level === 0)
      html += type === 'paragraph_open' ? inline() : /^(hr|.*_close)$/.test(type) ? '' : 'words';
    hasWords ||= at > 30 || htmlToText(html) !== '';
  }
  return html;
}
