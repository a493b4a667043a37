/** Python-Markdown's blocks whose content is indented: admonitions, details and content tabs. */

import { boxTokens, htmlToken, INTERRUPTS, inlineToken, lineText, parseNested } from '../boxes.js';
import type { MarkdownIt, StateBlock, Token } from '../types.js';

const OPENER = /^(!!!|\?\?\?\+?|===[!+]*) *([\w-]+)?[\w -]*?(?: *"(.*)")?$/;

/** `mark` is the character that opens an admonition, details or a tab. */
export function indentedBlocks(md: MarkdownIt, mark: '!' | '?' | '='): void {
  md.block.ruler.before(
    'table',
    `indented_block${mark}`,
    (state, start, end, silent) =>
      lineText(state, start).startsWith(mark) && indentedBlock(state, start, end, silent),
    INTERRUPTS,
  );
}

function indentedBlock(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const [, marker = '', kind, title] = OPENER.exec(lineText(state, start)) ?? [];
  const indent = state.sCount[start] as number;
  const isTab = marker.startsWith('=');
  if (!marker || (isTab ? title === undefined : !kind && !title) || indent - state.blkIndent >= 4)
    return false;
  if (silent) return true;

  let last = start;
  for (
    let line = start + 1;
    line < end && (state.isEmpty(line) || (state.sCount[line] as number) >= indent + 4);
    line++
  )
    if (!state.isEmpty(line)) last = line;
  const { opening, closing } = isTab
    ? tabTokens(state, marker, title ?? '')
    : boxTokens({ kind: kind ?? 'note', title, isOpen: marker === '!!!' ? undefined : marker.endsWith('+') });
  state.tokens.push(...opening);
  parseNested(state, start + 1, last + 1, indent + 4);
  state.tokens.push(closing);
  return true;
}

/** Tabs are radio buttons, so they work without script. A tab joins the set before it, unless it has a `!`. */
function tabTokens(
  { tokens, env }: StateBlock,
  marker: string,
  title: string,
): { opening: Token[]; closing: Token } {
  const previous = marker.includes('!') ? undefined : tokens.at(-1)?.meta?.tabSet;
  if (previous) (tokens.at(-1) as Token).content = '</div>\n';
  env.tabs = (env.tabs ?? 0) + 1;
  const id = `tab-${env.tabs}`;
  const tabSet = previous ?? `tabs-${env.tabs}`;
  const input = `<input type="radio" name="${tabSet}" id="${id}"${!previous || marker.includes('+') ? ' checked' : ''}>`;
  return {
    opening: [
      htmlToken(`${previous ? '' : '<div class="tabs">\n'}${input}<label for="${id}">`),
      inlineToken(title),
      htmlToken('</label>\n<div class="tab">\n'),
    ],
    closing: Object.assign(htmlToken('</div>\n</div>\n'), { meta: { tabSet } }),
  };
}
