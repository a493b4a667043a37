import { escapeHtml, escapeText } from '../../text/escape.js';
import { findGrammar, highlight } from '../../text/highlight.js';
import type { MarkdownIt } from './types.js';

/** Highlights fenced code, except in a summary. An info string such as `rust,ignore` means Rust. */
export function highlightedCode(md: MarkdownIt): void {
  md.renderer.rules.fence = (tokens, index, _options, env) => {
    const { info = '', content = '' } = tokens[index] ?? {};
    const language = /^[\s{.]*([^\s,{}:]*)/.exec(md.utils.unescapeAll(info))?.[1] ?? '';
    const grammar = env?.isSummary ? undefined : findGrammar(language);
    const attribute = language && ` class="language-${escapeHtml(language)}"`;
    return `<pre><code${attribute}>${grammar ? highlight(content, grammar) : escapeText(content)}</code></pre>\n`;
  };
}
