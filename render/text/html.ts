/**
 * Reads and rewrites an author's HTML through a streaming parser, so that untouched markup stays as written.
 */
import { Parser } from 'htmlparser2';
import { escapeHtml } from './escape.js';

const LINK_ATTRIBUTES = new Set(['href', 'xlink:href', 'src', 'poster', 'data', 'srcset']);
/** An address in a `srcset`, and the description that may follow it. */
const CANDIDATE = /([^\s,](?:\S*[^\s,])?)(?:,+|\s[^,]*)?/g;
const NON_PROSE_TAGS = new Set(['script', 'style', 'nav', 'template', 'annotation']);
/** The classes of what the renderer adds to an author's words. */
const GENERATED_CLASSES = new Set(['toc', 'footnote-ref', 'footnotes', 'markdown-alert-title']);
export const INLINE = new Set(
  'a abbr b cite code del em i ins kbd mark q s small span strong sub sup time u'.split(' '),
);

/**
 * Code whose only tags are those of highlighting. They are most of a technical page's tags, so they are kept from the
 * parser, which spares it a sixth to a third of its time.
 */
const HIGHLIGHTED_CODE =
  /<pre><code[^<>]*>(?:[^<>]*<(?:span class="[\w -]*"|\/span)>){1,20000}[^<>]*(?=<\/code>)/g;

/** The same HTML for whoever wants its words. */
export const withoutHighlighting = (html: string): string =>
  html.replace(HIGHLIGHTED_CODE, (code) => code.replace(/<\/?span[^>]*>/g, ''));

/** The same HTML for whoever wants its attributes, with every offset as it was. */
export const blankHighlightedCode = (html: string): string =>
  html.replace(HIGHLIGHTED_CODE, (code) =>
    code.slice(0, code.indexOf('>', '<pre>'.length) + 1).padEnd(code.length),
  );

export interface HtmlLink {
  /** The attribute's value as written, with its entities, and its offsets. */
  raw: string;
  start: number;
  end: number;
  /** The value with its entities decoded. */
  href: string;
  tag: string;
}

export function findLinks(html: string): HtmlLink[] {
  const links: HtmlLink[] = [];
  let tag = '';
  const parser: Parser = new Parser({
    onopentagname(name) {
      tag = name;
    },
    onattribute(name, href, quote) {
      if (!LINK_ATTRIBUTES.has(name) || href === '') return;
      const attribute = html.slice(parser.startIndex, parser.endIndex);
      const start = parser.startIndex + (/^[^=]*=\s*/.exec(attribute)?.[0].length ?? 0) + (quote ? 1 : 0);
      const end = parser.endIndex - (quote ? 1 : 0);
      const raw = html.slice(start, end);
      if (name !== 'srcset') return void links.push({ raw, start, end, href, tag });
      for (const { 1: url = '', index } of raw.matchAll(CANDIDATE)) {
        const at = start + index;
        links.push({ raw: url, start: at, end: at + url.length, href: htmlToText(url), tag });
      }
    },
  });
  parser.end(blankHighlightedCode(html));
  return links;
}

/** Everything that a link's fragment can name. */
export function findIds(html: string): string[] {
  const ids: string[] = [];
  new Parser({
    onopentag: (name, { id, name: anchor }) =>
      void ids.push(...[id, name === 'a' ? anchor : undefined].filter((each) => each !== undefined)),
  }).end(html);
  return ids;
}

/** Replaces each link for which `rewrite` gives another address. */
export async function rewriteLinks(
  html: string,
  rewrite: (href: string, raw: string, tag: string) => string | Promise<string>,
): Promise<string> {
  let result = '';
  let done = 0;
  for (const { href, raw, start, end, tag } of findLinks(html)) {
    const target = await rewrite(href, raw, tag);
    if (target === href) continue;
    result += html.slice(done, start) + escapeHtml(target);
    done = end;
  }
  return result + html.slice(done);
}

/** Whether an element's text is not shown to a reader, or is navigation. */
export const isInvisible = (tag: string, attributes: Record<string, string>): boolean =>
  NON_PROSE_TAGS.has(tag) ||
  'hidden' in attributes ||
  /display\s*:\s*none|visibility\s*:\s*hidden/i.test(attributes.style ?? '');

/** The words that a reader would see, on one line. `skipTitle` leaves out a leading `<h1>`, and `withAlt` counts pictures' descriptions. */
export function htmlToText(html: string, { skipTitle = false, withAlt = false } = {}): string {
  let text = '';
  let silenced = 0;
  let hasWords = false;
  const parser = new Parser({
    onopentag(name, attributes) {
      const isAside = isInvisible(name, attributes) || GENERATED_CLASSES.has(attributes.class ?? '');
      if (silenced > 0 || isAside || (skipTitle && name === 'h1' && !hasWords)) silenced++;
      if (!INLINE.has(name)) text += ' ';
      if (withAlt && name === 'img' && silenced === 0) text += attributes.alt ?? '';
    },
    onclosetag(name) {
      if (silenced > 0) silenced--;
      if (!INLINE.has(name)) text += ' ';
    },
    ontext(piece) {
      if (silenced > 0) return;
      text += piece;
      hasWords ||= /\S/.test(piece);
    },
  });
  parser.end(withoutHighlighting(html));
  return text.replace(/\s+/g, ' ').trim();
}

/** The comments in a piece of HTML that begins on `line`. */
export function* findComments(html: string, line: number): Generator<HtmlComment> {
  let current = line;
  let counted = 0;
  for (let start = html.indexOf('<!--'); start !== -1; ) {
    const end = html.indexOf('-->', start + 4);
    if (end === -1) return;
    for (; counted < start; counted++) if (html[counted] === '\n') current++;
    yield { text: html.slice(start + 4, end), line: current };
    start = html.indexOf('<!--', end);
  }
}

export interface HtmlComment {
  text: string;
  line: number;
}

/** The attribute that marks where a plugin would have written. Nobody can tell which ids such a page should have. */
export const GENERATED_PART = 'data-generated';
