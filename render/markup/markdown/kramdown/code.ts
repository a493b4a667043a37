import { escapeHtml, escapeText } from '../../../text/escape.js';
import { highlightAsRouge, withLineNumbers } from '../../../text/rouge.js';
import type { MarkdownIt, Token } from '../types.js';
import type { KramdownOptions } from './options.js';

/** Code in the wrappers that kramdown and Rouge give it. */
export function rougeCode(md: MarkdownIt): void {
  const attributes = (token: Token, ...classes: string[]): string => {
    const own = token.attrGet('class') ?? '';
    const all = [own.includes('language-') ? '' : classes[0], own, ...classes.slice(1)]
      .filter(Boolean)
      .join(' ');
    const others = token.attrs?.filter(([name]) => name !== 'class') ?? [];
    return md.renderer.renderAttrs({ attrs: all ? [...others, ['class', all]] : others } as Token);
  };

  md.renderer.rules.code_inline = (tokens, index, _options, { options }) => {
    const token = tokens[index] as Token;
    const classes = options.isHighlighted ? ['language-plaintext', 'highlighter-rouge'] : [];
    return `<code${attributes(token, ...classes)}>${escapeText(token.content)}</code>`;
  };

  md.renderer.rules.fence = (tokens, index, _options, env) => {
    const token = tokens[index] as Token;
    const { isHighlighted, hasLineNumbers } = env.options as KramdownOptions;
    const named =
      /^[^\s?]+/.exec(token.info.trim())?.[0] ?? /language-(\S+)/.exec(token.attrGet('class') ?? '')?.[1];
    const language = named ?? 'plaintext';
    const html = isHighlighted ? highlightAsRouge(token.content, language) : undefined;
    if (html === undefined)
      return `<pre${attributes(token)}><code${named ? ` class="language-${escapeHtml(named)}"` : ''}>${escapeText(token.content)}</code></pre>\n`;
    const code = hasLineNumbers ? withLineNumbers(html, 'rouge-gutter', 'rouge-code') : html;
    return `<div${attributes(token, `language-${language}`, 'highlighter-rouge')}><div class="highlight"><pre class="highlight"><code>${code}</code></pre></div></div>\n`;
  };
  md.renderer.rules.code_block = md.renderer.rules.fence;
}
