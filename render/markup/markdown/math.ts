/** TeX as MathML, which browsers show with no script. It is on where the render's `math` is set. */
import { createRequire } from 'node:module';
import { escapeHtml } from '../../text/escape.js';
import type { MarkdownIt, StateBlock, StateInline } from './types.js';

export interface Delimiter {
  open: string;
  close: string;
  isDisplay: boolean;
  /** True if a formula that begins a line runs to its closer, even past blank lines. */
  spansBlankLines?: boolean;
}

export const TEX_DELIMITERS: Delimiter[] = [
  { open: '\\(', close: '\\)', isDisplay: false },
  { open: '\\[', close: '\\]', isDisplay: true },
];
export const DOLLAR_DELIMITERS: Delimiter[] = [
  { open: '$$', close: '$$', isDisplay: true },
  { open: '$`', close: '`$', isDisplay: false },
  { open: '$', close: '$', isDisplay: false },
];

/** The longest formula. The bound keeps parsing linear in a text full of unclosed openers. */
const MAX_LENGTH = 4000;
const MAX_LINES = 100;
const require = createRequire(import.meta.url);

export function math(md: MarkdownIt, delimiters: Delimiter[]): void {
  md.inline.ruler.before('escape', 'math', (state, silent) => inlineMath(state, silent, delimiters));
  md.block.ruler.before(
    'lheading',
    'math',
    (state, start, end, silent) => displayMath(state, start, end, silent, delimiters),
    { alt: delimiters.some(({ spansBlankLines }) => spansBlankLines) ? ['paragraph'] : [] },
  );
  md.core.ruler.after('block', 'math_fences', ({ tokens, env }) => {
    for (const token of tokens) {
      if (env.math && token.type === 'fence' && token.info.trim() === 'math')
        Object.assign(token, { type: 'math', info: 'display', markup: token.content });
    }
  });
  md.renderer.rules.math = (tokens, index) => {
    const { content = '', info, markup = '' } = tokens[index] ?? {};
    try {
      const temml = require('temml') as typeof import('temml').default;
      return temml.renderToString(content, { displayMode: info === 'display', throwOnError: true });
    } catch {
      return `<code>${escapeHtml(markup)}</code>`;
    }
  };
}

/** The offset of the closing delimiter, or -1. A backslash escapes the character after it, as in `\$`. */
function findCloser(text: string, close: string): number {
  if (!text.includes(close)) return -1;
  for (let at = 0; at < text.length; at += text[at] === '\\' ? 2 : 1)
    if (text.startsWith(close, at)) return at;
  return -1;
}

function inlineMath(state: StateInline, silent: boolean, delimiters: Delimiter[]): boolean {
  const { src, pos } = state;
  const delimiter = state.env.math ? delimiters.find(({ open }) => src.startsWith(open, pos)) : undefined;
  if (!delimiter) return false;
  const { open, close, isDisplay } = delimiter;
  const start = pos + open.length;
  const length = findCloser(src.slice(start, Math.min(state.posMax, start + MAX_LENGTH)), close);
  const content = src.slice(start, start + length);
  const end = start + length + close.length;
  // Pandoc's rule, by which "$5 or $6" is money.
  if (
    length < 1 ||
    content.includes('`') ||
    (open === '$' && (content.trim() !== content || /\d/.test(src[end] ?? '')))
  )
    return false;
  if (!silent)
    Object.assign(state.push('math', '', 0), {
      content,
      info: isDisplay ? 'display' : '',
      markup: src.slice(pos, end),
    });
  state.pos = end;
  return true;
}

/** Keeps a formula on lines of its own in one paragraph, whatever those lines look like to Markdown. */
function displayMath(
  state: StateBlock,
  start: number,
  end: number,
  silent: boolean,
  delimiters: Delimiter[],
): boolean {
  if (!state.env.math) return false;
  const lineAt = (line: number): string => state.getLines(line, line + 1, state.blkIndent, false).trim();
  const first = lineAt(start);
  const delimiter = delimiters.find(({ open, close, isDisplay, spansBlankLines }) =>
    spansBlankLines
      ? first.startsWith(open) && !first.includes(close, open.length)
      : isDisplay && first === open,
  );
  if (!delimiter) return false;
  const { open, close, spansBlankLines } = delimiter;
  // Within a paragraph, this line may close a formula that an earlier line opened.
  if (silent && state.getLines(state.line, start, 0, false).split(open).length % 2 === 0) return false;
  const closes = (line: string): boolean => (spansBlankLines ? line.includes(close) : line === close);
  let last = start + 1;
  for (; !closes(lineAt(last)); last++)
    if (last + 1 >= end || last > start + MAX_LINES || (state.isEmpty(last) && !spansBlankLines))
      return false;
  if (silent) return true;
  state.push('paragraph_open', 'p', 1);
  Object.assign(state.push('inline', '', 0), {
    content: state.getLines(start, last + 1, state.blkIndent, false).trim(),
    children: [],
  });
  state.push('paragraph_close', 'p', -1);
  state.line = last + 1;
  return true;
}
