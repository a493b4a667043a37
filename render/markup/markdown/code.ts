import { escapeHtml, escapeText } from '../escape.js';
import { grammarNamed, highlight } from '../highlight.js';
import type { MarkdownIt } from './types.js';

/** Highlights fenced code, unless the render's `bare` is set. An info string such as `rust,ignore` is Rust. */
export function highlightedCode(md: MarkdownIt): void {
  md.renderer.rules.fence = (tokens, index, _options, env) => {
    const { info = '', content = '' } = tokens[index] ?? {};
    const language = /^[\s{.]*([^\s,{}:]*)/.exec(info)?.[1] ?? '';
    const grammar = env?.bare ? undefined : grammarNamed(language);
    const attribute = language && ` class="language-${escapeHtml(language)}"`;
    return `<pre><code${attribute}>${grammar ? highlight(content, grammar) : escapeText(content)}</code></pre>\n`;
  };
}
