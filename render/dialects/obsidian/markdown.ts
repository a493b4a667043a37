/** Obsidian's Markdown. */

import marks from 'markdown-it-mark';
import { once } from '../../../common/once.js';
import { termFolder } from '../../generators/terms.js';
import { alerts } from '../../markup/markdown/alerts.js';
import { highlightedCode } from '../../markup/markdown/code.js';
import { type Delimiter, math } from '../../markup/markdown/math.js';
import { createParser } from '../../markup/markdown/parser.js';
import type { Flavour } from '../../markup/markdown/render.js';
import type { MarkdownIt, Token } from '../../markup/markdown/types.js';
import { embedTagOf, splitSize, wikilinks } from '../../markup/markdown/wikilinks.js';
import { headingIds } from '../../text/heading-ids.js';
import { decodePath, encodePath, isAbsoluteUrl } from '../../text/urls.js';
import { TAG } from './mentions.js';
import { BLOCK_ID, type PartRequest, parts } from './parts.js';

/** What the rules need to know of one render. */
export interface NoteOptions {
  math: true;
  hasStrictLineBreaks?: boolean;
  /** Set for an embedded note. markdown-it-footnote puts it into the ids of the note's footnotes. */
  docId?: string;
  part?: PartRequest;
}

const MATH_DELIMITERS: Delimiter[] = [
  { open: '$$', close: '$$', isDisplay: true, spansBlankLines: true },
  { open: '$', close: '$', isDisplay: false },
];

export const obsidianMarkdown: Flavour = {
  headingIds,
  marksDeadLinks: true,
  parser: once(() =>
    createParser()
      .use(highlightedCode)
      .use(alerts, { kinds: 'any' })
      .use(wikilinks, { winsOverLinks: true })
      .use(marks)
      .use(lineBreaks)
      .use(blockIds)
      .use(anyTaskMark)
      .use(inlineTags)
      .use(pictureSyntax)
      .use(math, MATH_DELIMITERS)
      // The rule that is added last runs first, so this one sees the blocks as they were typed.
      .use(parts)
      .disable(['single_tilde', 'replacements', 'smartquotes', 'math_fences']),
  ),
};

function lineBreaks(md: MarkdownIt): void {
  md.renderer.rules.softbreak = (_tokens, _index, _options, env: NoteOptions) =>
    env.hasStrictLineBreaks ? '\n' : '<br>\n';
}

/** `^id` at the end of a block is an anchor, except in an embed, where it could repeat one of the page's. */
function blockIds(md: MarkdownIt): void {
  md.core.ruler.after('block', 'block_ids', ({ tokens, env }) => {
    const anchor = env.docId ? '' : '<span id="^$1"></span>';
    for (const token of tokens)
      if (token.type === 'inline') token.content = token.content.replace(BLOCK_ID, anchor);
  });
}

/** Any character ticks a task, as in `- [?] Eggs`. */
function anyTaskMark(md: MarkdownIt): void {
  md.core.ruler.after('block', 'any_task_mark', ({ tokens }) => {
    for (const [at, token] of tokens.entries())
      if (token.type === 'inline' && tokens[at - 2]?.type === 'list_item_open')
        token.content = token.content.replace(/^\[[^\s\]]\](?=\s)/u, '[x]');
  });
}

function inlineTags(md: MarkdownIt): void {
  const pattern = new RegExp(TAG.source, 'uy');
  md.inline.ruler.before('link', 'tag', (state, silent) => {
    pattern.lastIndex = state.pos;
    const tag = pattern.exec(state.src)?.[0];
    if (!tag || silent || (state as { linkLevel?: number }).linkLevel) return false;
    state.push('html_inline', '', 0).content =
      `<a rel="tag" href="/${encodePath(termFolder('tags', tag.slice(1)))}">${tag}</a>`;
    state.pos += tag.length;
    return true;
  });
}

/** `![Alt|100x145](p.svg)` has a size, and `![](Note.md)` embeds whatever a wikilink could. */
function pictureSyntax(md: MarkdownIt): void {
  md.core.ruler.after('inline', 'picture_syntax', ({ tokens }) => {
    for (const { children } of tokens) {
      for (const token of children ?? []) {
        if (token.type !== 'image') continue;
        const address = token.attrGet('src') ?? '';
        const target = decodePath(address) ?? address;
        const isEmbed = /\.md(#|$)/i.test(target) || (embedTagOf(target) ?? 'img') !== 'img';
        if (isEmbed && !isAbsoluteUrl(address)) turnIntoEmbed(token, target);
        else applySize(token);
      }
    }
  });
}

function turnIntoEmbed(picture: Token, target: string): void {
  Object.assign(picture, {
    type: 'wikilink',
    content: picture.content || target,
    children: null,
    meta: { target, isEmbed: true },
  });
}

function applySize(picture: Token): void {
  const { text, width, height } = splitSize(picture.content);
  const last = picture.children?.at(-1);
  if (!width || !last) return;
  last.content = last.content.slice(0, text.length - picture.content.length).trimEnd();
  picture.attrSet('width', width);
  if (height) picture.attrSet('height', height);
}
