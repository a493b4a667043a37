import type { MarkdownIt } from './types.js';

const MARKER = /^\[!(note|tip|important|warning|caution)\][ \t]*(\n|$)/i;

/** GitHub's alerts, with GitHub's classes: a quotation whose first line is `[!NOTE]` or the like. */
export function alerts(md: MarkdownIt): void {
  md.core.ruler.after('block', 'alerts', ({ tokens, Token }) => {
    const quotes: string[] = [];
    for (const [at, token] of tokens.entries()) {
      if (token.type === 'blockquote_close') token.tag = quotes.pop() ?? token.tag;
      if (token.type !== 'blockquote_open') continue;
      const [paragraph, inline, closing] = [tokens[at + 1], tokens[at + 2], tokens[at + 3]];
      const [marker, raw] =
        (paragraph?.type === 'paragraph_open' && MARKER.exec(inline?.content ?? '')) || [];
      if (marker && raw && paragraph && inline && closing) {
        const kind = raw.toLowerCase();
        Object.assign(token, { tag: 'div', attrs: [['class', `markdown-alert markdown-alert-${kind}`]] });
        inline.content = inline.content.slice(marker.length);
        const title = `<p class="markdown-alert-title">${kind[0]?.toUpperCase()}${kind.slice(1)}</p>\n`;
        // The title takes the place of the opening tag, so that no token has to be inserted.
        tokens[at + 1] = Object.assign(new Token('html_block', '', 0), {
          content: inline.content ? `${title}<p>` : title,
        });
        closing.hidden = inline.content === '';
      }
      quotes.push(token.tag);
    }
  });
}
