import { escapeHtml, escapeText } from '../../text/escape.js';
import { findGrammar, highlight } from '../../text/highlight.js';
import { highlightLines } from '../../text/highlight-lines.js';
import type { MarkdownIt } from './types.js';

/**
 * Highlights fenced code. An info string such as `rust,ignore` means Rust. `title`, `hl_lines`
 * and `linenums` may follow the language, and `env.showCode` may change what a block shows.
 */
export function highlightedCode(md: MarkdownIt): void {
  md.renderer.rules.fence = (tokens, index, _options, env) => {
    const info = md.utils.unescapeAll(tokens[index]?.info ?? '');
    const option = (name: string): string | undefined =>
      info.includes(name)
        ? new RegExp(`\\b${name}=(?:"([^"]*)"|'([^']*)'|(\\S+))`).exec(info)?.slice(1).join('')
        : undefined;
    const language = /^[\s{.]*([^\s,{}:=]*)(?=[\s,{}:]|$)/.exec(info)?.[1] ?? '';
    const content = env?.showCode?.(language, tokens[index]?.content) ?? tokens[index]?.content ?? '';
    const grammar = findGrammar(language);
    const [title, marked, firstLine] = ['title', 'hl_lines', 'linenums'].map(option);

    const code =
      marked || firstLine
        ? markLines(content, grammar, marked, firstLine)
        : grammar
          ? highlight(content, grammar)
          : escapeText(content);
    const block = `<pre><code${language && ` class="language-${escapeHtml(language)}"`}>${code}</code></pre>\n`;
    return title
      ? `<figure class="code"><figcaption>${escapeHtml(title)}</figcaption>\n${block}</figure>\n`
      : block;
  };
}

/** Wraps each line. Its number is an attribute, so that copying the code leaves it out. */
function markLines(content: string, grammar: string | undefined, marked = '', firstLine?: string): string {
  const lines = content.replace(/\n$/, '').split('\n');
  const ranges = Array.from(marked.matchAll(/(\d+)(?:-(\d+))?/g), ([, from, to = from]) => ({
    from: Number(from),
    to: Number(to),
  }));
  const spans = (grammar ? highlightLines(lines, grammar) : lines.map(escapeText)).map((html, at) => {
    const isMarked = ranges.some(({ from, to }) => from <= at + 1 && at + 1 <= to);
    const number = firstLine ? ` data-line="${(Number.parseInt(firstLine, 10) || 1) + at}"` : '';
    return `<span class="line${isMarked ? ' marked' : ''}"${number}>${html}\n</span>`;
  });
  return spans.join('');
}
