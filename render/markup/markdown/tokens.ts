/** Reads and rewrites markdown-it's token stream. */

import type { HtmlComment } from '../../text/html.js';
import { findComments } from '../../text/html.js';
import type { SourceText } from '../../text/source-text.js';
import type { Heading } from '../../text/toc.js';
import type { MarkdownIt, Token } from './types.js';

/** An inline token's words, without its markup. */
export function plainText({ children }: Pick<Token, 'children'>): string {
  const words = (children ?? []).map((child) => {
    if (child.type.startsWith('text') || ['code_inline', 'math', 'wikilink'].includes(child.type))
      return child.content;
    return child.type.endsWith('break') ? ' ' : '';
  });
  return words.join('').trim();
}

/** Gives each heading an id, unless its author has, and returns the headings. */
export function assignHeadingIds(
  tokens: Token[],
  headingIds: (taken: string[]) => (text: string, source: string) => string,
): Heading[] {
  const makeId = headingIds(
    tokens.filter(({ attrs }) => attrs).flatMap((token) => token.attrGet('id') ?? []),
  );
  const headings: Heading[] = [];
  tokens.forEach((token, at) => {
    if (token.type !== 'heading_open') return;
    const inline = tokens[at + 1] as Token;
    const text = plainText(inline);
    const id = token.attrGet('id') ?? makeId(inline.meta?.typed ?? text, inline.content);
    token.attrSet('id', id);
    headings.push({ level: Number(token.tag[1]), id, text });
  });
  return headings;
}

export function opensWithTitle(tokens: Token[]): boolean {
  const first = tokens.find(
    ({ type, content }) => type !== 'html_block' || !content.trimStart().startsWith('<!--'),
  );
  return first?.tag === 'h1';
}

/** Replaces the paragraphs whose whole text `replace` has HTML for. */
export function replaceParagraphs(tokens: Token[], replace: (text: string) => string | undefined): void {
  tokens.forEach((open, at) => {
    const inline = tokens[at + 1] as Token;
    const html = open.type === 'paragraph_open' ? replace(inline.content) : undefined;
    if (html === undefined || tokens[at + 2]?.type !== 'paragraph_close') return;
    Object.assign(inline, { type: 'html_block', content: html, children: null });
    open.hidden = true;
    (tokens[at + 2] as Token).hidden = true;
  });
}

/** The text of the first Markdown `h1`. It is mostly near the top, so that is tried first. */
export function firstHeading(md: MarkdownIt, text: string): string | undefined {
  const cut = text.indexOf('\n\n', 64);
  for (const part of cut === -1 ? [text] : [text.slice(0, cut), text]) {
    const tokens: Token[] = [];
    const env = {};
    md.block.parse(part, md, env, tokens);
    const at = tokens.findIndex(({ type, tag }) => type === 'heading_open' && tag === 'h1');
    const content = tokens[at + 1]?.content ?? '';
    // A bracket may be a reference, which can be defined anywhere.
    if (at === -1 || (part !== text && content.includes('['))) continue;
    return plainText(md.parseInline(content, env)[0] as Token) || undefined;
  }
  return undefined;
}

/** The HTML comments of a document, leaving out any in code. */
export function findMarkdownComments(md: MarkdownIt, { text, line }: SourceText): HtmlComment[] {
  const last = text.lastIndexOf('<!--');
  if (last === -1) return [];
  const cut = text.indexOf('\n\n', Math.max(text.indexOf('-->', last), last));
  const comments: HtmlComment[] = [];
  let blockLine = 0;
  for (const block of md.parse(cut === -1 ? text : text.slice(0, cut), {})) {
    blockLine = block.map?.[0] ?? blockLine;
    let at = line + blockLine;
    for (const token of block.children ?? [block]) {
      if (token.type.startsWith('html_'))
        for (const each of findComments(token.content, at)) comments.push(each);
      if (token.type.endsWith('break')) at++;
    }
  }
  return comments;
}
