/** Highlights a whole file, and reads from the result where its comments and strings are. */
import { escapeText } from '../../text/escape.js';
import { highlight } from '../../text/highlight.js';
import type { Language } from './languages.js';

/** A comment or a string. Columns count from 0, and the end is exclusive. */
export interface Region {
  kind: 'comment' | 'string';
  first: number;
  last: number;
  startColumn: number;
  endColumn: number;
}

export interface Scan {
  /** Each line as self-contained HTML: a span that crosses lines is closed and opened again. */
  html: string[];
  /** The outermost comments and strings, in order. */
  regions: Region[];
}

/** Every token that highlight.js writes. */
const TOKEN = /<span class="([^"]*)">|<\/span>|\n|[^<\n]+/g;
const HERE_DOCUMENT = /(?<!<)<<[-~]?[ \t]*\\?(['"]?)([A-Za-z_]\w*)\1/;

export function scan(lines: string[], language: Language): Scan {
  const bodies = language.traits.includes('heredocs') ? findHereDocuments(lines) : [];
  const shown = [...lines];
  for (const { first, last } of bodies) shown.fill('', first, last + 1);
  const { html, regions } = readHighlighted(highlight(shown.join('\n'), language.grammar), language);
  for (const { first, last } of bodies) {
    for (let at = first; at <= last; at++)
      html[at] = `<span class="hljs-string">${escapeText(lines[at] as string)}</span>`;
  }
  return { html, regions: [...regions, ...bodies].sort((a, b) => a.first - b.first) };
}

function readHighlighted(highlighted: string, { traits }: Language): Scan {
  const html: string[] = [];
  const regions: Region[] = [];
  const open: string[] = [];
  let line = '';
  let column = 0;
  let region: (Region & { depth: number }) | undefined;

  for (const [token, scope] of highlighted.matchAll(TOKEN)) {
    if (token === '\n') {
      html.push(line + '</span>'.repeat(open.length));
      [line, column] = [open.join(''), 0];
      continue;
    }
    line += token;
    if (scope !== undefined) {
      // Another language within this one, as in a tagged template, is as good as a string.
      const isString =
        /^hljs-(string|regexp)/.test(scope) || (scope.startsWith('language-') && !traits.includes('embeds'));
      const kind = scope === 'hljs-comment' ? 'comment' : isString && 'string';
      if (kind)
        region ??= {
          kind,
          first: html.length,
          last: html.length,
          startColumn: column,
          endColumn: column,
          depth: open.length,
        };
      open.push(token);
    } else if (token === '</span>') {
      open.pop();
      if (region?.depth !== open.length) continue;
      regions.push(region);
      region = undefined;
    } else {
      column += token.replace(/&[#\w]+;/g, '&').length;
      if (region) Object.assign(region, { last: html.length, endColumn: column });
    }
  }
  return { html: [...html, line], regions };
}

/** The grammars of the shell and its like miss some here-documents, and are then misled by the quotes in them. */
function findHereDocuments(lines: string[]): Region[] {
  const lastWith = new Map(lines.map((line, index) => [line.trim(), index]));
  const bodies: Region[] = [];
  for (let at = 0; at < lines.length; at++) {
    const terminator = HERE_DOCUMENT.exec((lines[at] as string).replace(/(^|\s)#.*/, ''))?.[2];
    if (!terminator || (lastWith.get(terminator) ?? 0) <= at) continue;
    const first = at + 1;
    do at++;
    while ((lines[at] as string).trim() !== terminator);
    if (at > first)
      bodies.push({
        kind: 'string',
        first,
        last: at - 1,
        startColumn: 0,
        endColumn: Number.POSITIVE_INFINITY,
      });
  }
  return bodies;
}
