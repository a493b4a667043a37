/** Curly quotes, dashes and ellipses. Each quote is judged by its neighbours, and need not be one of a pair. */
import type { MarkdownIt } from '../types.js';

const SYMBOLS: Record<string, string> = {
  '---': '—',
  '--': '–',
  '...': '…',
  '<< ': '«\u00a0',
  ' >>': '\u00a0»',
  '<<': '«',
  '>>': '»',
};
const MARKS = /---?|\.\.\.|<< ?| ?>>|["']/g;

export function typography(md: MarkdownIt): void {
  md.core.ruler.before('text_join', 'typography', ({ tokens, env }) => {
    for (const { children, content } of tokens) {
      for (const [at, token] of children && /["'<>]|--|\.\.\./.test(content) ? children.entries() : []) {
        const previous = children?.[at - 1];
        const next = children?.[at + 1];
        if (token.type !== 'text' || (previous?.info === 'auto' && previous.nesting === 1)) continue;
        const isBeforeWord =
          next &&
          (next.nesting === 1 ||
            /^(_|\*\*)/.test(next.markup) ||
            /^(code_inline|image|text_special)$/.test(next.type) ||
            /^<\w/.test(next.content));
        token.content = smartify(
          token.content,
          env.options.quotes,
          previous?.type === 'softbreak' ? ' ' : '',
          isBeforeWord ? 'x' : ' ',
        );
      }
    }
  });
}

/**
 * A quote is judged by the character before it. At the start of a run of text, it is judged by what follows. `before`
 * and `after` stand for what is on either side of the text.
 */
export function smartify(text: string, quotes: string[], before = '', after = ' '): string {
  let runStart = 0;
  return text.replace(MARKS, (mark, at: number) => {
    const left = at === 0 ? before : at === runStart ? '' : text.charAt(at - 1).replace(/[_*[]/, '');
    const right = text.slice(at + 1, at + 5) + after;
    runStart = at + mark.length;
    if (mark !== '"' && mark !== "'") return SYMBOLS[mark] as string;
    const isDecade = mark === "'" && /^\d\ds/.test(right);
    const opens =
      !isDecade &&
      (left
        ? /[ \t\n{(-]/.test(left)
        : /^[_*]\S/.test(right) || !/^([ \t\n]|s\b|(?=[!-~])\W(?!\w|\.\.))/.test(right));
    return quotes[(mark === '"' ? 2 : 0) + (opens ? 0 : 1)] as string;
  });
}
