/** The ids and attributes of a book's headings. */

import type { MarkdownIt, Token } from '../../markup/markdown/types.js';

/** Braces at the end of a heading, as in `## Title { #id .class key=value }`. */
const ATTRIBUTES = /\{([^{}<>\\\n]*)\}$/;

export function bookHeadings(md: MarkdownIt): void {
  md.core.ruler.after('block', 'heading_attributes', ({ tokens }) => {
    for (const [at, token] of tokens.entries())
      if (token.type === 'heading_open') takeAttributes(token, tokens[at + 1] as Token);
  });

  // The ids come from the finished words, so a dash that was typed as `--` is not in them.
  md.core.ruler.push('heading_ids', ({ tokens }) => {
    const makeUnique = createIdMaker();
    for (const [at, token] of tokens.entries()) {
      const hasId = token.type === 'heading_open' || token.type === 'dt_open';
      if (hasId && token.attrGet('id') === null)
        token.attrSet('id', makeUnique(toId(tokens[at + 1] as Token)));
    }
  });
}

function takeAttributes(heading: Token, inline: Token): void {
  const found = ATTRIBUTES.exec(inline.content);
  if (!found) return;
  inline.content = inline.content.slice(0, found.index).trimEnd();
  for (const word of found[1]?.match(/\S+/g) ?? []) {
    const [name = '', value = ''] = word.split('=');
    if (word.startsWith('#')) heading.attrSet('id', word.slice(1));
    else if (word.startsWith('.')) heading.attrJoin('class', word.slice(1));
    else if (/^[a-z][\w-]*$/i.test(name)) heading.attrSet(name, value);
  }
}

function toId({ children }: Token): string {
  const words = (children ?? []).map(({ type, content }) => {
    if (type.endsWith('break')) return ' ';
    return ['text', 'code_inline', 'math'].includes(type) ? content : '';
  });
  return words
    .join('')
    .trim()
    .toLowerCase()
    .replace(/\s/g, '-')
    .replace(/[^\p{Alphabetic}\p{N}_-]/gu, '');
}

function createIdMaker(): (id: string) => string {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return (id) => {
    let unique = id;
    let count = counts.get(id) ?? 0;
    while (taken.has(unique)) unique = `${id}-${++count}`;
    counts.set(id, count);
    taken.add(unique);
    return unique;
  };
}
