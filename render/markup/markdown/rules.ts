/** Small rules that bring markdown-it in line with GitHub's Markdown. */
import type { MarkdownIt } from './types.js';

/** Links begin with a scheme or `www.`. A bare `notes.md` is a file, though `.md` is a domain. */
export function autolinks(md: MarkdownIt): void {
  md.linkify.set({ fuzzyLink: false, fuzzyEmail: true }).add('//', null);
  // linkify's own pretest is slow, and passes for every paragraph that has an ordinary link.
  md.linkify.pretest = (text) => /(?<!\]\(https?):\/\/|www\.|@/i.test(text);
  md.linkify.add('www.', {
    validate: (text, at, linkify) =>
      Math.max(0, linkify.testSchemaAt(`//${text.slice(at, at + 2048)}`, 'http:', 0) - 2),
    normalize(match) {
      match.url = `http://${match.url}`;
    },
  });
}

const MAX_NESTING = 90;
const PUNCTUATION: Record<string, string> = { '...': '…', '---': '—', '--': '–' };

/** Smart dashes and ellipses. It replaces markdown-it's rule, which also rewrites `(c)`, `+-` and `????`. */
export function dashes(md: MarkdownIt): void {
  md.core.ruler.at('replacements', ({ tokens }) => {
    for (const { children, content } of tokens) {
      if (!children || !/--|\.\.\./.test(content)) continue;
      children.forEach((token, index) => {
        if (token.type !== 'text' || children[index - 1]?.info === 'auto') return;
        token.content = token.content.replace(/\.\.\.|-{2,}/g, (run) => PUNCTUATION[run] ?? run);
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
