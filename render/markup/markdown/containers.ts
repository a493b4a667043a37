import { boxTokens, INTERRUPTS, lineText, parseNested } from './boxes.js';
import type { MarkdownIt, StateBlock } from './types.js';

/** A box between two lines of `marker`: `::: tip Title` as VuePress and Docusaurus have it, or PyMdown's `/// tip | Title`. */
export function containers(md: MarkdownIt, marker: ':' | '/'): void {
  const opener = new RegExp(
    `^(${marker}{3,}) *\\{?\\.?([A-Za-z][\\w-]*)\\}?(?:\\[(.*)\\]|(?: *\\|)? +(.*))?$`,
  );
  const rule = (state: StateBlock, start: number, end: number, silent: boolean): boolean => {
    const [, fence, kind, bracketed, title = bracketed] = opener.exec(lineText(state, start)) ?? [];
    if (!fence || !kind || (state.sCount[start] as number) - state.blkIndent >= 4) return false;
    let last = start;
    for (let [depth, isInCode] = [1, false]; depth > 0; ) {
      if (++last >= end || last > start + MAX_LINES) return false;
      const line = lineText(state, last);
      if (/^(```|~~~)/.test(line)) isInCode = !isInCode;
      else if (!isInCode) depth += line === fence ? -1 : Number(opener.exec(line)?.[1] === fence);
    }
    if (silent) return true;
    const { opening, closing } = boxTokens({ kind, title, isOpen: kind === 'details' ? false : undefined });
    state.tokens.push(...opening);
    parseNested(state, start + 1, last);
    state.tokens.push(closing);
    state.line = last + 1;
    return true;
  };
  md.block.ruler.before('table', `container${marker}`, rule, INTERRUPTS);
}

/** The bound keeps parsing linear in a text full of unclosed openers. */
const MAX_LINES = 1000;
