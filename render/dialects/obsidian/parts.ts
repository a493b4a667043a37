/** The section or the block that the `#…` of a link names. */

import { slug } from 'github-slugger';
import type { MarkdownIt, Token } from '../../markup/markdown/types.js';

/** `^id` at the end of a block. After a link or an embed, it needs no space. */
export const BLOCK_ID = /(?:^|\s|(?<=\]\]))\^([A-Za-z\d-]+)$/;

export interface TypedHeading {
  level: number;
  /** The heading's Markdown. */
  typed: string;
}

/** What an embed asks of the parser. `isFound` is the parser's answer. */
export interface PartRequest {
  /** `['Dogs', 'Food']`, or `['^id']`. */
  names: string[];
  isFound?: boolean;
}

/** A link cannot hold some marks, so Obsidian compares headings without their punctuation. */
const asKey = (text: string): string =>
  text
    .replace(/[!-,./:-@[-^`{-~\s]+/g, ' ')
    .trim()
    .toLowerCase();

/** The index of the heading that the last name means, where each name is below the one before it. -1 if there is none. */
export function findHeading(headings: TypedHeading[], names: string[]): number {
  let found = -1;
  for (const name of names) {
    const end = found === -1 ? headings.length : findSectionEnd(headings, found);
    const start = found + 1;
    const find = (toKey: (text: string) => string): number =>
      headings.findIndex(({ typed }, at) => start <= at && at < end && toKey(typed) === toKey(name));
    found = find(asKey);
    if (found === -1) found = find(slug);
    if (found === -1) break;
  }
  return found;
}

function findSectionEnd(headings: TypedHeading[], start: number): number {
  const own = headings[start]?.level ?? 0;
  const end = headings.findIndex(({ level }, at) => at > start && level <= own);
  return end === -1 ? headings.length : end;
}

/** A note's headings, each with the index of its token. */
export const listHeadings = (tokens: Token[]): (TypedHeading & { at: number })[] =>
  tokens.flatMap(({ type, tag }, at) =>
    type === 'heading_open' ? { at, level: Number(tag[1]), typed: tokens[at + 1]?.content ?? '' } : [],
  );

/** Keeps only the part that `env.part` asks for. The whole note is parsed, since its footnotes and references may be anywhere. */
export function parts(md: MarkdownIt): void {
  md.core.ruler.after('block', 'part', (state) => {
    const request: PartRequest | undefined = state.env.part;
    const [first] = request?.names ?? [];
    if (!request || !first) return;
    const blocks = splitBlocks(state.tokens);
    const footnotes = blocks.filter(([opening]) => opening?.type === 'footnote_reference_open');
    const content = blocks.filter(([opening]) => opening?.type !== 'footnote_reference_open');
    const part = first.startsWith('^')
      ? selectBlock(content, first.slice(1))
      : selectSection(content, request.names);
    request.isFound = part !== undefined;
    state.tokens = [...(part ?? []), ...footnotes.flat()];
  });
}

/** The tokens of each outermost block. */
function splitBlocks(tokens: Token[]): Token[][] {
  const blocks: Token[][] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0) blocks.push([]);
    blocks.at(-1)?.push(token);
    depth += token.nesting;
  }
  return blocks;
}

function selectSection(blocks: Token[][], names: string[]): Token[] | undefined {
  const headings = blocks.flatMap((block, at) => listHeadings(block).map((heading) => ({ ...heading, at })));
  const found = findHeading(headings, names);
  const start = headings[found]?.at;
  if (start === undefined) return undefined;
  const end = headings[findSectionEnd(headings, found)]?.at ?? blocks.length;
  return blocks.slice(start, Math.max(end, start + 1)).flat();
}

/** An id in a paragraph of its own names the block before it, and one in a list names its item. */
function selectBlock(blocks: Token[][], id: string): Token[] | undefined {
  const hasId = ({ type, content }: Token): boolean =>
    type === 'inline' && BLOCK_ID.exec(content)?.[1]?.toLowerCase() === id.toLowerCase();
  const index = blocks.findIndex((block) => block.some(hasId));
  const block = blocks[index];
  if (!block) return undefined;
  if (block[0]?.type === 'paragraph_open' && block[1]?.content.length === id.length + 1)
    return blocks[index - 1];
  return block[0]?.type.endsWith('_list_open') ? selectItem(block, block.findIndex(hasId)) : block;
}

/** The item that holds the token at `inner`, with its children, as a list of one. */
function selectItem(tokens: Token[], inner: number): Token[] {
  const findAround = (at: number, type: RegExp): [start: number, end: number] => {
    const depth = tokens[at]?.level ?? 0;
    const isOutside = ({ level }: Token): boolean => level < depth;
    const start = tokens.findLastIndex((token, index) => index < at && isOutside(token));
    const end = tokens.findIndex((token, index) => index > at && isOutside(token));
    return type.test(tokens[start]?.type ?? '') ? [start, end] : findAround(start, type);
  };
  const [itemStart, itemEnd] = findAround(inner, /^list_item_open$/);
  const [listStart, listEnd] = findAround(itemStart, /_list_open$/);
  return [tokens[listStart] as Token, ...tokens.slice(itemStart, itemEnd + 1), tokens[listEnd] as Token];
}
