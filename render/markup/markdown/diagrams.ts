import { warning } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import type { Reporter } from '../../contract/rule.js';
import { escapeHtml } from '../../text/escape.js';
import { htmlToText } from '../../text/html.js';
import type { SourceText } from '../../text/source-text.js';
import type { Token } from './types.js';

/** Replaces Mermaid fences with SVG. One that cannot be drawn stays code, with a warning. */
export async function drawDiagrams(
  tokens: Token[],
  { path, line }: SourceText,
  report: Reporter,
): Promise<void> {
  for (const token of tokens) {
    if (token.type !== 'fence' || !/^[\s{.]*mermaid\b/.test(token.info)) continue;
    const { renderMermaidSVG } = await loadInterpreter(() => import('beautiful-mermaid'));
    try {
      // The library's style sheet imports a web font, and its selectors would reach the whole page.
      const svg = renderMermaidSVG(spaceArrows(token.content), {
        bg: 'var(--paper, #fff)',
        fg: 'var(--ink, #222)',
        transparent: true,
      })
        .replace(/^\s*@import .*\n/gm, '')
        .replace(/^(\s*)(svg|text) \{/gm, '$1.diagram $2 {');
      if (!svg.includes('<text')) throw new Error('it has nothing to draw');
      const label = escapeHtml(`Diagram: ${htmlToText(svg).slice(0, 300)}`);
      Object.assign(token, {
        type: 'html_block',
        content: `<div class="diagram" role="img" aria-label="${label}">${svg}</div>\n`,
      });
    } catch (error) {
      const cause = String((error as Error).message)
        .split('\n', 1)[0]
        ?.slice(0, 200);
      report(warning(`the diagram is shown as code: ${cause}`, { path, line: line + (token.map?.[0] ?? 0) }));
    }
  }
}

/** beautiful-mermaid reads the flowchart `A-->B` as one node called `A--`. */
const spaceArrows = (text: string): string =>
  /^\s*(graph|flowchart)\b/m.test(text)
    ? text.replace(/"[^"\n]*"|(?<=\w)(-{2,}[->]|-\.+-|={2,}[=>])/g, (match, arrow) =>
        arrow ? ` ${arrow}` : match,
      )
    : text;
