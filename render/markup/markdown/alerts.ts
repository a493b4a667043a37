import { boxTokens } from './boxes.js';
import type { MarkdownIt, Token } from './types.js';

const MARKER = /^\[!([\w-]+)(?:\|[^\]\n]*)?\]([+-]?)[ \t]*([^\n]*)\n?/;
const KNOWN_KINDS =
  /^(note|abstract|summary|tldr|info|todo|tip|hint|important|success|check|done|question|help|faq|warning|caution|attention|failure|fail|missing|danger|error|bug|example|quote|cite)$/i;
const GITHUB_MARKER = /^\[!(note|tip|important|warning|caution)\][ \t]*(\n|$)/i;

interface AlertOptions {
  /** Which markers make a box: GitHub's five with no title, those of a well-known kind, or all. */
  kinds?: 'github' | 'known' | 'any';
}

/** GitHub's alerts and Obsidian's callouts: a quotation that opens with `[!NOTE]` or the like, then `+` or `-` to fold, then a title. */
export function alerts(md: MarkdownIt, { kinds = 'known' }: AlertOptions = {}): void {
  const isBox = (marker: string, kind: string): boolean =>
    kinds === 'any' || (kinds === 'known' ? KNOWN_KINDS.test(kind) : GITHUB_MARKER.test(marker));
  md.core.ruler.after('block', 'alerts', (state) => {
    if (!state.src.includes('[!')) return;
    const closings: (Token | undefined)[] = [];
    state.tokens = state.tokens.flatMap((token, at, tokens) => {
      if (token.type === 'blockquote_close') return closings.pop() ?? token;
      if (token.type !== 'blockquote_open') return token;
      const [paragraph, inline, paragraphEnd] = tokens.slice(at + 1, at + 4);
      const [marker, kind = '', fold, title] =
        (paragraph?.type === 'paragraph_open' && MARKER.exec(inline?.content ?? '')) || [];
      const box =
        marker && isBox(marker, kind)
          ? boxTokens({ kind, title: title || undefined, isOpen: fold ? fold === '+' : undefined })
          : undefined;
      closings.push(box?.closing);
      if (!box || !paragraph || !inline || !paragraphEnd) return token;
      inline.content = inline.content.slice(marker?.length);
      if (inline.content === '') for (const tag of [paragraph, paragraphEnd]) tag.hidden = true;
      return box.opening;
    });
  });
}
