import type { MarkdownIt } from '../../markup/markdown/types.js';

const MARKS = /\.\.\.|-{2,}|["']/g;
const SYMBOLS: Record<string, string> = { '...': '…', '"': '“', "'": '’' };

/** Dashes and ellipses, and the quotes that markdown-it left because they are not one of a pair. */
export function smartPunctuation(md: MarkdownIt): void {
  md.core.ruler.after('smartquotes', 'smart_punctuation', ({ tokens }) => {
    for (const { children } of tokens) {
      for (const [at, token] of children?.entries() ?? []) {
        const previous = children?.[at - 1];
        const isAddress = previous?.type === 'link_open' && previous.info === 'auto';
        if (token.type === 'text' && !isAddress)
          token.content = token.content.replace(MARKS, (mark) => SYMBOLS[mark] ?? toDashes(mark.length));
      }
    }
  });
}

/** A run of hyphens becomes dashes of one length if it can, and else as many long ones as it can. */
function toDashes(hyphens: number): string {
  if (hyphens % 3 === 0) return '—'.repeat(hyphens / 3);
  if (hyphens % 2 === 0) return '–'.repeat(hyphens / 2);
  const short = hyphens % 3 === 2 ? 1 : 2;
  return '—'.repeat((hyphens - 2 * short) / 3) + '–'.repeat(short);
}
