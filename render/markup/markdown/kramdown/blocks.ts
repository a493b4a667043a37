/** kramdown's extensions, its display math, and where its lists differ from CommonMark's. */

import { escapeText } from '../../../text/escape.js';
import { INTERRUPTS, lineText } from '../boxes.js';
import { taskLists } from '../rules.js';
import type { MarkdownIt, StateBlock, Token } from '../types.js';
import { parseLevels } from './options.js';

export const EXTENSION = /\{::(comment|nomarkdown|options)\b([^}]*?)(?:\/\}|\}([\s\S]*?)\{:\/\w*\})/y;
const DISPLAY_MATH = /\$\$((?:(?!\$\$)[\s\S]){1,8000})\$\$/y;

export function blocks(md: MarkdownIt): void {
  md.block.ruler.before('table', 'extension', extension, INTERRUPTS);
  md.block.ruler.before('table', 'display_math', displayMath);
  md.block.ruler.before('table', 'end_of_block', endOfBlock, INTERRUPTS);
  md.block.ruler.before('list', 'numbered_item', numberedItem, { alt: ['paragraph'] });
  md.core.ruler.after('block', 'lists', (state) => {
    state.tokens = joinLists(state.tokens);
    unwrapItems(state.tokens);
  });
  md.use(taskLists);
  md.core.ruler.push('task_classes', ({ tokens }) => {
    for (const [at, item] of tokens.entries()) if (item.attrGet('class') === 'task') markTask(tokens, at);
  });
}

/** Matches at the start of a line. Returns the match and its last line, if nothing follows it there. */
function matchLines(
  state: StateBlock,
  start: number,
  pattern: RegExp,
): [RegExpExecArray, number] | undefined {
  pattern.lastIndex = (state.bMarks[start] as number) + (state.tShift[start] as number);
  const match = (state.sCount[start] as number) - state.blkIndent < 4 && pattern.exec(state.src);
  if (!match) return undefined;
  const last = start + match[0].split('\n').length - 1;
  return state.src.slice(pattern.lastIndex, state.eMarks[last]).trim() ? undefined : [match, last];
}

function extension(state: StateBlock, start: number, _end: number, silent: boolean): boolean {
  const [match, last = 0] = matchLines(state, start, EXTENSION) ?? [];
  const [, name, settings = '', content = ''] = match ?? [];
  if (!name || silent) return Boolean(name);
  const { options } = state.env;
  if (name === 'nomarkdown') state.push('html_block', '', 0).content = content.trimStart();
  for (const [, key, value = ''] of settings.matchAll(/(\w+)=["'](.*?)["']/g)) {
    if (key === 'parse_block_html') options.parsesBlockHtml = value === 'true';
    if (key === 'auto_ids') options.hasAutoIds = value === 'true';
    if (key === 'toc_levels') options.tocLevels = parseLevels(value);
    if (key === 'auto_id_prefix') options.idPrefix = value;
    if (key === 'footnote_nr') options.firstFootnote = Number.parseInt(value, 10) || 1;
    if (key === 'footnote_prefix') options.footnotePrefix = value;
  }
  state.line = last + 1;
  return true;
}

/** Math is left for MathJax, between the delimiters that it looks for. */
function displayMath(state: StateBlock, start: number, end: number): boolean {
  const [match, last = 0] = matchLines(state, start, DISPLAY_MATH) ?? [];
  if (!match || (last + 1 < end && !state.isEmpty(last + 1) && !lineText(state, last + 1).startsWith('{:')))
    return false;
  state.push('html_block', '', 0).content = `\\[${escapeText((match[1] as string).trim())}\\]\n`;
  state.line = last + 1;
  return true;
}

/** A line with `^` alone separates two blocks. */
function endOfBlock(state: StateBlock, start: number, _end: number, silent: boolean): boolean {
  if (state.src[state.bMarks[start] as number] !== '^' || lineText(state, start) !== '^') return false;
  if (silent) return true;
  state.push('html_block', '', 0);
  state.line = start + 1;
  return true;
}

/** A numbered list ends a paragraph whatever its first number is. */
const numberedItem = (state: StateBlock, start: number, _end: number, silent: boolean): boolean =>
  silent &&
  (state.sCount[start] as number) - state.blkIndent < 4 &&
  /^\d{1,9}\.[ \t]/.test(lineText(state, start));

/** A list goes on when its bullet changes, and is always numbered from 1. */
function joinLists(all: Token[]): Token[] {
  const tokens: Token[] = [];
  for (const token of all) {
    if (token.type === 'ordered_list_open')
      token.attrs = token.attrs?.filter(([name]) => name !== 'start') ?? null;
    if (token.type === 'bullet_list_open' && tokens.at(-1)?.type === 'bullet_list_close') tokens.pop();
    else tokens.push(token);
  }
  return tokens;
}

/** Each item is loose or tight by itself: its first paragraph keeps its tags if a blank line follows it. */
function unwrapItems(tokens: Token[]): void {
  const hasTightItem: boolean[] = [];
  for (const [at, token] of tokens.entries()) {
    const [paragraph, , end, next, after] =
      token.type === 'list_item_open' ? tokens.slice(at + 1, at + 6) : [];
    if (token.type.endsWith('_list_open')) hasTightItem.push(false);
    if (token.type.endsWith('_list_close')) hasTightItem.pop();
    if (paragraph?.type !== 'paragraph_open' || paragraph.attrs || !end) continue;
    const following = next?.type === 'list_item_close' ? after : next;
    const isOnly = tokens[at - 1]?.nesting === 1;
    const isTight = following?.map
      ? following.map[0] === paragraph.map?.[1]
      : isOnly || hasTightItem.at(-1) === true;
    paragraph.hidden = isTight;
    end.hidden = isTight;
    if (isTight) hasTightItem.splice(-1, 1, true);
  }
}

function markTask(tokens: Token[], at: number): void {
  const item = tokens[at] as Token;
  const [box, text] = tokens[at + 2]?.children ?? [];
  if (!box || !text) return;
  item.attrSet('class', 'task-list-item');
  tokens.findLast(({ level }, index) => index < at && level < item.level)?.attrSet('class', 'task-list');
  const checked = box.content.includes('checked') ? ' checked="checked"' : '';
  box.content = `<input type="checkbox" class="task-list-item-checkbox" disabled="disabled"${checked} />`;
  text.content = text.content.trimStart();
}
