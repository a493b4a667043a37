/** Small rules that bring markdown-it in line with GitHub's Markdown. */

import { plainText } from './tokens.js';
import type { MarkdownIt } from './types.js';

const MAX_NESTING = 90;
const PUNCTUATION: Record<string, string> = { '...': '…', '---': '—', '--': '–' };

/**
 * Smart dashes and ellipses. It replaces markdown-it's rule, which also rewrites `(c)`, `+-` and `????`. With
 * `keepsFlags`, dashes that open a word stay, as in `--force`.
 */
export function dashes(md: MarkdownIt, { keepsFlags }: { keepsFlags: boolean }): void {
  md.core.ruler.at('replacements', ({ tokens }) => {
    for (const inline of tokens) {
      const { children, content } = inline;
      if (!children || !/--|\.\.\./.test(content)) continue;
      // A heading's id comes from its words as typed.
      inline.meta = { typed: plainText(inline) };
      children.forEach((token, index) => {
        const previous = children[index - 1];
        if (token.type !== 'text' || previous?.info === 'auto') return;
        const isAfterWord =
          previous &&
          previous.nesting !== 1 &&
          !previous.type.endsWith('break') &&
          !/^<\w|^$/.test(previous.content || previous.tag);
        token.content = token.content.replace(/\.\.\.|-{2,}/g, (run, at: number, text: string) => {
          const opensWord = /[\s([/|=]["']?$/.test(
            (isAfterWord ? '' : ' ') + text.slice(Math.max(0, at - 2), at),
          );
          const isFlag =
            keepsFlags && run !== '...' && opensWord && /[\p{L}\p{N}]/u.test(text[at + run.length] ?? '');
          return isFlag ? run : (PUNCTUATION[run] ?? run);
        });
      });
    }
  });
}

/** `<del>` and `text-align: left`, as people's style sheets expect. */
export function githubTags(md: MarkdownIt): void {
  md.renderer.rules.s_open = () => '<del>';
  md.renderer.rules.s_close = () => '</del>';
  md.core.ruler.push('cell_style', ({ tokens }) => {
    for (const token of tokens) {
      const style = token.attrs && token.attrGet('style');
      if (style) token.attrSet('style', String(style).replace(':', ': '));
    }
  });
}

/** markdown-it leaves escapes, entities and addresses out of a picture's description. */
export function wholeAltText(md: MarkdownIt): void {
  const render = md.renderer.renderInlineAsText.bind(md.renderer);
  md.renderer.renderInlineAsText = (tokens, ...rest) => {
    for (const token of tokens)
      if (token.type === 'text_special' || token.type === 'code_inline') token.type = 'text';
    return render(tokens, ...rest);
  };
}

export function taskLists(md: MarkdownIt): void {
  md.core.ruler.after('inline', 'task_lists', ({ tokens, Token }) => {
    tokens.forEach((item, index) => {
      if (item.type !== 'list_item_open' || tokens[index + 1]?.type !== 'paragraph_open') return;
      const { children, content = '' } = tokens[index + 2] ?? {};
      const [first] = children ?? [];
      if (!children || first?.type !== 'text' || !/^\[[ xX]\]\s/.test(content)) return;
      const box = new Token('html_inline', '', 0);
      box.content = `<input type="checkbox" disabled${content[1] === ' ' ? '' : ' checked'}>`;
      first.content = first.content.slice(3);
      children.unshift(box);
      item.attrJoin('class', 'task');
    });
  });
}

/** markdown-it drops whatever is nested past its limit. Just short of that, the rest is taken as a paragraph. */
export function deepNesting(md: MarkdownIt): void {
  const paragraph = md.block.ruler.getRules('').at(-1);
  md.block.ruler.before(
    'table',
    'deep_nesting',
    (state, ...rest) => state.level >= MAX_NESTING && Boolean(paragraph?.(state, ...rest)),
  );
}
