import { Problem } from '../../common/problem.js';
import { type Fields, parseFields } from './fields.js';
import { lineCounter } from './lines.js';
import type { SourceText } from './source-text.js';

export interface FrontMatter {
  values: Fields;
  /** The text between the fences. */
  head: SourceText;
  body: SourceText;
}

export function splitFrontMatter(path: string, text: string): FrontMatter {
  const start = text.search(/\S|$/);
  const [opening, fence] = /^(---|\+\+\+)[ \t]*\n/.exec(text.slice(start, start + 256)) ?? [];
  const from = start + (opening?.length ?? 0);
  // Three dashes, a blank line and then prose are a rule across the page.
  const isRule = fence === '---' && /^[ \t]*\n(?!\s*[\w-]+[ \t]*:)/.test(text.slice(from, from + 256));
  if (!fence || isRule)
    return { values: {}, head: { path, text: '', line: 1 }, body: { path, text, line: 1 } };

  const closing = fence === '---' ? /^(?:---|\.\.\.)[ \t]*$\n?/gm : /^\+\+\+[ \t]*$\n?/gm;
  closing.lastIndex = from;
  const end = closing.exec(text);
  const lineAt = lineCounter(text);
  const line = lineAt(start);
  if (!end) throw new Problem('invalid', `the front matter has no closing ${fence}`, { path, line });

  const head = { path, text: text.slice(from, end.index), line: line + 1 };
  return {
    values: parseFields(fence === '---' ? 'yaml' : 'toml', head, 'the front matter'),
    head,
    body: { path, text: text.slice(closing.lastIndex), line: lineAt(closing.lastIndex) },
  };
}
