import { highlight } from './highlight.js';

/** Every token that highlight.js writes. */
const TOKEN = /<span class="[^"]*">|<\/span>|\n|[^<\n]+/g;

/** Highlights a whole file, and returns each line as HTML of its own: a span that crosses lines is closed and opened again. */
export function highlightLines(lines: string[], grammar: string): string[] {
  const html: string[] = [];
  const open: string[] = [];
  let line = '';
  for (const [token] of highlight(lines.join('\n'), grammar).matchAll(TOKEN)) {
    if (token === '\n') {
      html.push(line + '</span>'.repeat(open.length));
      line = open.join('');
      continue;
    }
    line += token;
    if (token === '</span>') open.pop();
    else if (token.startsWith('<')) open.push(token);
  }
  return [...html, line];
}
