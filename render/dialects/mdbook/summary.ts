/** Reads `SUMMARY.md`, which is Markdown: its lists are the numbered chapters, and its other links are chapters too. */

import { posix } from 'node:path';
import markdownIt from 'markdown-it';
import { once } from '../../../common/once.js';
import { Problem, warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import { plainText } from '../../markup/markdown/tokens.js';
import type { Token } from '../../markup/markdown/types.js';
import type { SourceText } from '../../text/source-text.js';
import { decodePath } from '../../text/urls.js';

/** One entry of `SUMMARY.md`: a chapter, a draft (no path), a part's title, or a separator (no title). */
export interface SummaryEntry {
  title: string;
  path?: string;
  number?: string;
  line: number;
  children: SummaryEntry[];
}

/** A block of Markdown, with the blocks within it. */
interface Block {
  token: Token;
  line: number;
  children: Block[];
}

const parser = once(() => {
  const md = markdownIt({ html: true }).disable(['table', 'strikethrough']);
  md.normalizeLink = (url) => url;
  return md;
});

export function parseSummary({ path, text }: SourceText, warn: Reporter): SummaryEntry[] {
  const blocks = nestBlocks(parser().parse(text, {})).filter(({ token }) => token.type !== 'html_block');
  // A heading at the very top is the summary's own title.
  if (blocks[0]?.token.tag === 'h1') blocks.shift();

  const entries: SummaryEntry[] = [];
  let chapters = 0;
  let isAmongNumbered = false;
  for (const [at, block] of blocks.entries()) {
    const { token, line, children } = block;
    if (token.type === 'hr') {
      entries.push({ title: '', line, children: [] });
    } else if (token.tag === 'h1') {
      isAmongNumbered = true;
      entries.push({ title: plainText(children[0]?.token ?? token), line, children: [] });
    } else if (isList(block)) {
      isAmongNumbered = true;
      for (const item of children) entries.push(readItem(item, `${++chapters}.`, path));
    } else {
      // A paragraph ends the numbered chapters, unless it comes right after a part's title.
      if (token.type === 'paragraph_open' && blocks[at - 1]?.token.tag !== 'h1') isAmongNumbered = false;
      const links = listLinks(block);
      if (!isAmongNumbered) entries.push(...links);
      else if (links.length > 0)
        warn(
          warning('mdBook passes over this link, so it is no chapter; make it an item of a list', {
            path,
            line,
          }),
        );
    }
  }
  return entries;
}

function nestBlocks(tokens: Token[]): Block[] {
  const top: Block[] = [];
  const open: Block[] = [];
  for (const token of tokens) {
    if (token.nesting === -1) {
      open.pop();
      continue;
    }
    const block = { token, line: (token.map?.[0] ?? 0) + 1, children: [] };
    (open.at(-1)?.children ?? top).push(block);
    if (token.nesting === 1) open.push(block);
  }
  return top;
}

const isList = ({ token }: Block): boolean => token.type.endsWith('_list_open');

/** An item is its first link. What follows that link does not count, except for a list. */
function readItem({ line, children }: Block, number: string, path: string): SummaryEntry {
  const [paragraph] = children;
  const opening = paragraph?.children[0]?.token.children?.[0];
  const [link] = paragraph && opening?.type === 'link_open' ? listLinks(paragraph) : [];
  if (!link) {
    const rule = 'an entry of the summary must begin with a link, as in "- [Title](file.md)"';
    throw new Problem('invalid', `${rule}; write a space in a file's name as %20`, { path, line });
  }
  const items = children.filter(isList).flatMap((list) => list.children);
  return { ...link, number, children: items.map((item, at) => readItem(item, `${number}${at + 1}.`, path)) };
}

function listLinks({ token, line, children }: Block): SummaryEntry[] {
  const spans = token.children ?? [];
  const links: SummaryEntry[] = [];
  let current = line;
  for (const [at, span] of spans.entries()) {
    if (span.type.endsWith('break')) current++;
    if (span.type !== 'link_open') continue;
    const end = spans.findIndex(({ type }, index) => index > at && type === 'link_close');
    const target = span.attrGet('href');
    links.push({
      title: plainText({ children: spans.slice(at, end) }),
      path: target ? posix.normalize(decodePath(target) ?? target) : undefined,
      line: current,
      children: [],
    });
  }
  return [...links, ...children.flatMap(listLinks)];
}
