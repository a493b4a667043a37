import { escapeHtml, escapeText } from '../../text/escape.js';
import { highlightAsRouge, withLineNumbers } from '../../text/rouge.js';
import { renderNodes, type Steps, type TagParser } from './nodes.js';

/** Jekyll's `{% highlight ruby linenos %}`. */
export const highlightTag: TagParser = (tag, readBlock) => {
  const [name = '', ...options] = tag.args.trim().split(/\s+/);
  const language = name.toLowerCase();
  const [{ nodes }] = readBlock();
  return {
    *render(scope, emitter): Steps {
      const code = String(yield renderNodes(nodes, scope)).replace(/^\n+|(?<!\n)\n+$/g, '');
      const html = highlightAsRouge(code, language) ?? escapeText(code);
      const attributes = `class="language-${escapeHtml(language.replaceAll('+', '-'))}" data-lang="${escapeHtml(language)}"`;
      const body = options.some((option) => option.startsWith('linenos'))
        ? withLineNumbers(html, 'gutter', 'code')
        : html;
      emitter.write(`<figure class="highlight"><pre><code ${attributes}>${body}</code></pre></figure>`);
    },
  };
};
