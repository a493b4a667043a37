import { Parser } from 'htmlparser2';
import type { MarkdownIt } from '../../markup/markdown/types.js';
import { escapeHtml } from '../../text/escape.js';

type Attributes = Record<string, string>;

/** By class of mdBook's style sheet, the attributes that do the same in lazypress's theme. */
const EQUIVALENTS = new Map<string, Attributes>([
  ['warning', { class: 'markdown-alert markdown-alert-warning' }],
  ['hidden', { hidden: '' }],
  ['left', { style: 'float: left;' }],
  ['right', { style: 'float: right;' }],
]);

/** Makes the classes that mdBook offers to authors work, as in `<div class="warning">`. */
export function htmlClasses(md: MarkdownIt): void {
  md.core.ruler.after('inline', 'html_classes', ({ tokens }) => {
    for (const block of tokens)
      for (const token of block.children ?? [block])
        if (token.type.startsWith('html_') && token.content.includes('class'))
          token.content = restyle(token.content);
  });
}

function restyle(html: string): string {
  let result = '';
  let done = 0;
  const parser: Parser = new Parser({
    onopentag(name, own: Attributes) {
      const added = (own.class ?? '')
        .split(/\s+/)
        .flatMap((each) => Object.entries(EQUIVALENTS.get(each) ?? {}));
      if (added.length === 0) return;
      const attributes = { ...own };
      for (const [key, value] of added) attributes[key] = `${value} ${attributes[key] ?? ''}`.trim();
      const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeHtml(value)}"`);
      const ending = html[parser.endIndex - 1] === '/' ? ' />' : '>';
      result += `${html.slice(done, parser.startIndex)}<${name}${written.join('')}${ending}`;
      done = parser.endIndex + 1;
    },
  });
  parser.end(html);
  return result + html.slice(done);
}
