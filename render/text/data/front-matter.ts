import type { Diagnostic } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import { lineCounter } from '../lines.js';
import type { SourceText } from '../source-text.js';
import { lowerCaseKeys, type Table } from './data.js';
import { KEY } from './lenient-yaml.js';
import { parseTable } from './parse.js';

export interface FrontMatter {
  /** The front matter as it was written. */
  params: Table;
  /** The same with its keys in lower case, since most tools take a key in any case. */
  values: Table;
  /** The text between the fences. */
  head: SourceText;
  body: SourceText;
  /** Warnings about what had to be read leniently. */
  diagnostics: Diagnostic[];
}

export function splitFrontMatter(path: string, text: string): FrontMatter {
  const start = text.search(/\S|$/);
  const [opening, fence] = /^(---|\+\+\+)[ \t]*\n/.exec(text.slice(start, start + 256)) ?? [];
  const from = start + (opening?.length ?? 0);
  // Three dashes, a blank line and then prose are a rule across the page.
  const isRule = fence === '---' && /^[ \t]*\n(?!\s*[\w-]+[ \t]*:)/.test(text.slice(from, from + 256));
  const none = withoutFrontMatter(path, text);
  if (!fence || isRule) return none;

  const closing = fence === '---' ? /^(?:---|\.\.\.)[ \t]*$\n?/gm : /^\+\+\+[ \t]*$\n?/gm;
  closing.lastIndex = from;
  const end = closing.exec(text);
  if (fence === '---' && isProse(text.slice(from, end?.index))) return none;
  const lineAt = lineCounter(text);
  const line = lineAt(start);
  if (!end) throw new Problem('invalid', `the front matter has no closing ${fence}`, { path, line });

  const head = { path, text: text.slice(from, end.index), line: line + 1 };
  const diagnostics: Diagnostic[] = [];
  const params = parseTable(fence === '---' ? 'yaml' : 'toml', head, 'the front matter', (each) =>
    diagnostics.push(each),
  );
  const body = { path, text: text.slice(closing.lastIndex), line: lineAt(closing.lastIndex) };
  return { params, values: lowerCaseKeys(params), diagnostics, head, body };
}

export const withoutFrontMatter = (path: string, text: string): FrontMatter => ({
  params: {},
  values: {},
  head: { path, text: '', line: 1 },
  body: { path, text, line: 1 },
  diagnostics: [],
});

/** Whether what follows three dashes has no keys. Further down, only a lower-case key counts: `Note:` is prose. */
function isProse(text: string): boolean {
  const first = /^[ \t]*([^\s#].*)/m.exec(text)?.[1];
  return (
    first !== undefined &&
    !KEY.test(first) &&
    !/^\{\s*("|\w+:|\}|$)/.test(first) &&
    !/^[a-z_]+:\s/m.test(text)
  );
}
