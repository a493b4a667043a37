/** GitHub's autolinks: addresses that begin with a scheme or `www.`, and e-mail addresses. A bare `notes.md` is a file. */

import Token from 'markdown-it/lib/token.mjs';
import type { MarkdownIt, StateInline } from './types.js';

/** The characters at which markdown-it's own text rule stops. */
const MARKS = '\\n!#$%&*+\\-:<=>@[\\\\\\]^_`{}~';
const TEXT = new RegExp(`[^${MARKS}]+?(?=[${MARKS}]|www\\.|(?:https?|ftp)://|$)`, 'iy');
/** An address ends at a space, a tag, a footnote, or any script's punctuation but the few marks that titles have. */
const URL_RUN =
  /(?:(?<![a-z])(?:https?|ftp):\/\/|(?<![\w./@-])(?=www\.))(?=[\p{L}\p{N}\p{So}[])(?:(?!\[\^)[!-;=-~–·・]|[^\p{ASCII}\p{P}\s]){1,4000}/iuy;
const EMAIL =
  /((?<![\w.+/-])(?:mailto:|xmpp:)?[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+(?<=[a-z])(?![\w@-]|\.\w)(?:(?<=xmpp:\S{1,200})\/[a-z\d@.]*[a-z\d])?)/i;
const CLOSERS: Record<string, string> = { ')': '(', ']': '[' };

export function autolinks(md: MarkdownIt): void {
  md.inline.ruler.at('text', textUpToLink);
  md.inline.ruler.before('text', 'web_link', webLink);
  md.core.ruler.after('inline', 'email_links', ({ tokens }) => {
    for (const token of tokens)
      if (token.children && token.content.includes('@')) token.children = linkEmails(token.children);
  });
}

function textUpToLink(state: StateInline, silent: boolean): boolean {
  TEXT.lastIndex = state.pos;
  if (!TEXT.test(state.src)) return false;
  const end = Math.min(TEXT.lastIndex, state.posMax);
  if (!silent) state.pending += state.src.slice(state.pos, end);
  state.pos = end;
  return true;
}

/** Silent mode is the search for the end of a link's text, which an address must not swallow. */
function webLink(state: StateInline, silent: boolean): boolean {
  if (silent || (state as { linkLevel?: number }).linkLevel) return false;
  URL_RUN.lastIndex = state.pos;
  const run = URL_RUN.exec(state.src)?.[0];
  const address = run && trimAddress(run.slice(0, state.posMax - state.pos));
  const host = address && /^(?:\w+:\/\/|www\.)([^/?#:]+)/i.exec(address)?.[1];
  if (!address || !host || /_[^.]*(\.[^.]*)?$/.test(host)) return false;
  const href = state.md.normalizeLink(address.replace(/^(?=www\.)/i, 'http://'));
  for (const { type, tag, nesting, content, attrs } of linkTokens(href, address))
    Object.assign(state.push(type, tag, nesting), { content, attrs });
  state.pos += address.length;
  return true;
}

/** Drops the punctuation, marks, entities and unmatched brackets that end a sentence and not the address. */
function trimAddress(run: string): string {
  let address = run;
  for (let before = ''; before !== address; ) {
    before = address;
    const last = address.at(-1) ?? '';
    const opener = CLOSERS[address.at(-1) ?? ''];
    if (last === ';') address = address.replace(/(&[a-z]+)?;$/i, '');
    else if (
      opener ? address.split(last).length > address.split(opener).length : /[?!.,:*_~'"–·・]/.test(last)
    )
      address = address.slice(0, -1);
  }
  return address;
}

function linkEmails(children: Token[]): Token[] {
  let depth = 0;
  return children.flatMap((token) => {
    const html = token.type === 'html_inline' ? token.content : '';
    if (token.type === 'link_open' || /^<a[\s>]/i.test(html)) depth++;
    if (token.type === 'link_close' || /^<\/a\s*>/i.test(html)) depth--;
    if (token.type !== 'text' || depth > 0) return token;
    return token.content.split(EMAIL).flatMap((piece, index) => {
      const tokens =
        index % 2
          ? linkTokens(piece.replace(/^(?!\w+:)/, 'mailto:'), piece)
          : [Object.assign(new Token('text', '', 0), { content: piece })];
      return tokens.map((each) => Object.assign(each, { level: token.level }));
    });
  });
}

/** The text is `text_special`, which keeps smart quotes and dashes away from it. */
const linkTokens = (href: string, text: string): Token[] => [
  Object.assign(new Token('link_open', 'a', 1), { attrs: [['href', href]] }),
  Object.assign(new Token('text_special', '', 0), { content: text }),
  new Token('link_close', 'a', -1),
];
