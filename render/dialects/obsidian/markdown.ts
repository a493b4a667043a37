import marks from 'markdown-it-mark';
import { once } from '../../../common/once.js';
import { termFolder } from '../../generators/terms.js';
import { alerts } from '../../markup/markdown/alerts.js';
import { highlightedCode } from '../../markup/markdown/code.js';
import { DOLLAR_DELIMITERS, math } from '../../markup/markdown/math.js';
import { createParser } from '../../markup/markdown/parser.js';
import type { Flavour } from '../../markup/markdown/render.js';
import type { MarkdownIt } from '../../markup/markdown/types.js';
import { wikilinks } from '../../markup/markdown/wikilinks.js';
import { headingIds } from '../../text/heading-ids.js';
import { encodePath } from '../../text/urls.js';
import { TAG } from './note.js';

const BLOCK_ID = /(?:^|\s)\^([A-Za-z\d-]+)$/;

export const obsidianMarkdown: Flavour = {
  headingIds,
  contentsMarker: '[TOC]',
  marksDeadLinks: true,
  parser: once(() =>
    createParser()
      .set({ breaks: true })
      .disable('single_tilde')
      .use(highlightedCode)
      .use(alerts, { anyKind: true })
      .use(wikilinks)
      .use(marks)
      .use(blockIds)
      .use(inlineTags)
      .use(math, DOLLAR_DELIMITERS),
  ),
};

/** `^id` at the end of a block is an anchor. */
function blockIds(md: MarkdownIt): void {
  md.core.ruler.after('block', 'block_ids', ({ tokens }) => {
    for (const token of tokens)
      if (token.type === 'inline') token.content = token.content.replace(BLOCK_ID, '<span id="^$1"></span>');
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
