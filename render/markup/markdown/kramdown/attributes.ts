/** Attribute lists: `{: .class #id key="value"}` beside a block or after a span, and `{:name: …}` to define one. */
import { escapeHtml } from '../../../text/escape.js';
import { INTERRUPTS } from '../boxes.js';
import type { MarkdownIt, StateBlock, StateInline, Token } from '../types.js';

const LIST = /\{:(?![:/])((?:\\\}|[^}]){1,1000})\}/y;
const DEFINITION = /^(\w[\w-]*):(.*)/s;
const ATTRIBUTE =
  /(?<=^|\s)(?:(\w[\w:-]*)=(["'])((?:\\.|(?!\2)[^\\])*)\2|((?:[#.][^\s#.]+)+)|(\w[\w-]*))(?=\s|$)/g;

/** Where an attribute list waits in the token stream until its block is known. */
const PENDING = 'attribute_list';

type Definitions = Map<string, string> | undefined;

export function attributeLists(md: MarkdownIt): void {
  md.block.ruler.before('table', PENDING, blockList, INTERRUPTS);
  md.inline.ruler.push(PENDING, spanList);
  md.core.ruler.after('block', 'block_attributes', (state) => {
    state.tokens = applyToBlocks(state.tokens, state.env.attributeLists);
  });
  md.core.ruler.after('inline', 'span_attributes', ({ tokens, env }) => {
    for (const token of tokens)
      if (token.children && token.content.includes('{:')) applyToSpans(token.children, env.attributeLists);
  });
}

function readList(text: string, at: number): RegExpExecArray | null {
  LIST.lastIndex = at;
  return text[at] === '{' ? LIST.exec(text) : null;
}

function blockList(state: StateBlock, start: number, _end: number, silent: boolean): boolean {
  const from = (state.bMarks[start] as number) + (state.tShift[start] as number);
  const [whole, content = ''] = readList(state.src, from) ?? [];
  if (!whole || (state.sCount[start] as number) - state.blkIndent >= 4) return false;
  const last = start + whole.split('\n').length - 1;
  if (state.src.slice(from + whole.length, state.eMarks[last]).trim()) return false;
  if (silent) return true;
  const [, name, attributes] = DEFINITION.exec(content) ?? [];
  if (name) {
    state.env.attributeLists ??= new Map();
    state.env.attributeLists.set(name, attributes);
  } else {
    const token = state.push(PENDING, '', 0);
    token.content = content;
    token.meta = { followsBlock: start > 0 && !state.isEmpty(start - 1) };
  }
  state.line = last + 1;
  return true;
}

function spanList(state: StateInline, silent: boolean): boolean {
  const [whole, content] = readList(state.src, state.pos) ?? [];
  if (!whole || state.pending !== '' || state.tokens.length === 0) return false;
  if (!silent) Object.assign(state.push(PENDING, '', 0), { content, markup: whole });
  state.pos += whole.length;
  return true;
}

/** The token that opens the element which ends at `end`. */
function findOpening(tokens: Token[], end: number): Token | undefined {
  let depth = 0;
  for (let at = end; at >= 0; at--) {
    depth += (tokens[at] as Token).nesting;
    if (depth >= 0) return tokens[at];
  }
  return undefined;
}

function applyToBlocks(all: Token[], definitions: Definitions): Token[] {
  const tokens: Token[] = [];
  let waiting: string[] = [];
  for (const token of all) {
    if (token.type === PENDING) {
      const block =
        token.meta.followsBlock && waiting.length === 0 ? findOpening(tokens, tokens.length - 1) : undefined;
      if (block) apply(block, token.content, definitions);
      else waiting.push(token.content);
      continue;
    }
    for (const content of waiting) apply(token, content, definitions);
    waiting = [];
    // A list that begins an item belongs to the item.
    const item =
      token.type === 'inline' && tokens.at(-2)?.type === 'list_item_open' && readList(token.content, 0);
    if (item) {
      apply(tokens.at(-2) as Token, item[1] as string, definitions);
      token.content = token.content.slice(item[0].length).trimStart();
    }
    tokens.push(token);
  }
  return tokens;
}

function applyToSpans(children: Token[], definitions: Definitions): void {
  for (const [at, token] of children.entries()) {
    if (token.type !== PENDING) continue;
    const end = children.findLastIndex(
      ({ type, content }, index) => index < at && (type !== 'text' || content !== ''),
    );
    const span = findOpening(children, end);
    const isElement = span && !/^(text|softbreak)/.test(span.type);
    if (isElement) apply(span, token.content, definitions);
    Object.assign(token, { type: 'text', content: isElement ? '' : token.markup });
  }
}

/** A bare word names a definition. It is also kept in `meta`, since `toc` is one. */
function apply(token: Token, content: string, definitions: Definitions): void {
  const add = (name: string, value: string): void => {
    if (token.type.startsWith('html_')) token.content = withAttribute(token.content, name, value);
    else if (name === 'class') token.attrJoin(name, value);
    else token.attrSet(name, value);
  };
  for (const [, key, , value = '', marks = '', word] of content.trim().matchAll(ATTRIBUTE)) {
    if (key) add(key, value.replace(/\\([}"'])/g, '$1'));
    for (const [mark] of marks.matchAll(/[#.][^#.]+/g)) add(mark[0] === '#' ? 'id' : 'class', mark.slice(1));
    if (word) token.meta = { ...token.meta, [word]: true };
    if (word && definitions?.has(word)) apply(token, definitions.get(word) as string, undefined);
  }
}

const withAttribute = (html: string, name: string, value: string): string =>
  html.replace(/^\s*<[\w-]+[^<>]*?(?=\s*\/?>)/, (tag) =>
    name === 'class' && / class="/.test(tag)
      ? tag.replace(/ class="[^"]*/, (own) => `${own} ${escapeHtml(value)}`)
      : `${tag} ${name}="${escapeHtml(value)}"`,
  );
