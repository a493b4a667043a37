/** An HTML block runs to its closing tag, blank lines and all. Within it, a `markdown` attribute turns Markdown back on. */
import { htmlToken, inlineToken } from '../boxes.js';
import type { MarkdownIt, StateBlock, StateInline, Token } from '../types.js';

const namesOf = (list: string): Set<string> => new Set(list.split(' '));
const SPANS = namesOf(
  'a abbr acronym b big bdo br button cite code del dfn em i img input ins kbd label mark option q rb rbc rp rt rtc ruby samp select small span strong sub sup time tt u var',
);
const VOID = namesOf('area base br col command embed hr img input keygen link meta param source track wbr');
const HOLDS_BLOCKS = namesOf(
  'applet button blockquote body dd details div dl fieldset figure figcaption footer form header hgroup iframe li main map menu nav noscript object section td article aside',
);
const HOLDS_SPANS = namesOf(
  'a abbr address b caption cite del dt em h1 h2 h3 h4 h5 h6 i label legend p q small span strong summary sub sup th',
);

const ATTRIBUTES = `(?:\\s+[\\w:.@-]+(?:\\s*=\\s*(?:"[^"]*"|'[^']*'|[^\\s"'<>]+))?)*`;
const TAG = `<(/?)([A-Za-z_][\\w:.-]*)(${ATTRIBUTES})\\s*(/?)>`;
const TAG_HERE = new RegExp(TAG, 'y');
const NEXT_TAG = new RegExp(
  `<!--[\\s\\S]*?-->|<(?:script|style)\\b[\\s\\S]*?</(?:script|style)\\s*>|${TAG}`,
  'gi',
);
const MARKDOWN_ATTRIBUTE = /\smarkdown\s*=\s*["']?(\w+)["']?/;
const MAX_DEPTH = 50;

export function html(md: MarkdownIt): void {
  md.block.ruler.at('html_block', htmlBlock, { alt: ['paragraph', 'reference', 'blockquote'] });
  // Before the rules that would take a block's first line for a table or a heading.
  md.block.ruler.before('table', 'html_first', htmlBlock);
  md.inline.ruler.before('html_inline', 'raw_span', rawSpan);
  md.core.ruler.after('inline', 'stray_tags', ({ tokens }) => {
    for (const { children, content } of tokens) if (children && content.includes('<')) balanceTags(children);
  });
}

function tagAt(
  text: string,
  at: number,
): { name: string; isClosing: boolean; isEmpty: boolean; end: number } | undefined {
  TAG_HERE.lastIndex = at;
  const [, slash, typed, , selfClosing] = TAG_HERE.exec(text) ?? [];
  const name = typed?.toLowerCase();
  return name
    ? {
        name,
        isClosing: slash === '/',
        isEmpty: selfClosing === '/' || VOID.has(name),
        end: TAG_HERE.lastIndex,
      }
    : undefined;
}

/** Where the content of the element at `start` ends, and where the element does. One that is never closed takes all. */
function findEnd(text: string, start: number): [contentEnd: number, end: number] {
  const open: string[] = [];
  NEXT_TAG.lastIndex = start;
  for (let match = NEXT_TAG.exec(text); match; match = NEXT_TAG.exec(text)) {
    const tag = match[2] ? tagAt(text, match.index) : undefined;
    if (tag?.isClosing && open.includes(tag.name)) open.length = open.lastIndexOf(tag.name);
    else if (tag && !tag.isClosing && !tag.isEmpty) open.push(tag.name);
    if (open.length === 0) return [match.index, NEXT_TAG.lastIndex];
  }
  return [text.length, text.length];
}

function htmlBlock(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const from = (state.bMarks[start] as number) + (state.tShift[start] as number);
  if (state.src[from] !== '<' || (state.sCount[start] as number) - state.blkIndent >= 4) return false;
  const tag = tagAt(state.src, from);
  // Within a paragraph, a comment or a script is a span.
  if (silent) return tag !== undefined && !SPANS.has(tag.name) && tag.name !== 'script';
  if (tag ? tag.isClosing || SPANS.has(tag.name) : !state.src.startsWith('<!--', from)) return false;
  const [, to] = findEnd(state.src, from);
  let last = start;
  while (last + 1 < end && (state.eMarks[last] as number) < to) last++;
  const text = state.getLines(start, last + 1, state.blkIndent, true).trimStart();
  const [, length] = findEnd(text, 0);
  pushHtml(state, text.slice(0, length));
  parseBlocks(state, text.slice(length).trim());
  state.line = last + 1;
  return true;
}

function parseBlocks({ md, env, tokens }: StateBlock, text: string): void {
  env.depth = (env.depth ?? 0) + 1;
  if (env.depth > MAX_DEPTH) tokens.push(htmlToken(text));
  else md.block.parse(text, md, env, tokens);
  env.depth--;
}

function parseInnerBlocks(state: StateBlock, text: string): void {
  const first = state.tokens.length;
  parseBlocks(state, text);
  for (const token of state.tokens.slice(first)) token.meta = { ...token.meta, isInHtml: true };
}

function pushHtml(state: StateBlock, text: string): void {
  const { parsesBlockHtml } = state.env.options;
  let done = 0;
  for (const { 0: whole, 1: slash, 2: name, index } of parsesBlockHtml || text.includes('markdown')
    ? text.matchAll(new RegExp(NEXT_TAG))
    : []) {
    const mode =
      name && !slash && index >= done && (MARKDOWN_ATTRIBUTE.exec(whole)?.[1] ?? (parsesBlockHtml && '1'));
    if (!mode) continue;
    const start = index + whole.length;
    const [end] = findEnd(text, index);
    const inner = text.slice(start, end);
    state.tokens.push(htmlToken(text.slice(done, index) + whole.replace(MARKDOWN_ATTRIBUTE, '')));
    done = Math.max(start, end);
    if (mode === 'block' || (mode === '1' && HOLDS_BLOCKS.has(name)))
      parseInnerBlocks(state, inner.replace(/^[ \t]+/, ''));
    else if (mode === 'span' || (mode === '1' && HOLDS_SPANS.has(name)))
      state.tokens.push(inlineToken(inner));
    else if (mode === '0') state.tokens.push(htmlToken(inner));
    else done = start;
  }
  state.tokens.push(htmlToken(`${text.slice(done)}\n`));
}

/** Nothing within these elements is Markdown. */
function rawSpan(state: StateInline, silent: boolean): boolean {
  const tag = state.src[state.pos] === '<' ? tagAt(state.src, state.pos) : undefined;
  if (!tag || tag.isClosing || !/^(code|kbd|samp|var|script|style|textarea|pre|math|svg)$/.test(tag.name))
    return false;
  const [, end] = findEnd(state.src, state.pos);
  if (end > state.posMax) return false;
  if (!silent)
    Object.assign(state.push('html_inline', '', 0), {
      content: state.src.slice(state.pos, end),
      meta: { isRaw: true },
    });
  state.pos = end;
  return true;
}

/** A closing tag that closes nothing is shown as text, and an element that is left open is closed with its paragraph. */
function balanceTags(children: Token[]): void {
  const open: string[] = [];
  for (const token of children) {
    const tag = token.type === 'html_inline' && !token.meta?.isRaw ? tagAt(token.content, 0) : undefined;
    if (!tag) continue;
    token.content = token.content.replace(MARKDOWN_ATTRIBUTE, '');
    if (tag.isClosing && open.includes(tag.name)) open.length = open.lastIndexOf(tag.name);
    else if (tag.isClosing) token.type = 'text_special';
    else if (!tag.isEmpty) open.push(tag.name);
  }
  for (const name of open.reverse())
    children.push(Object.assign(htmlToken(`</${name}>`), { type: 'html_inline' }));
}
