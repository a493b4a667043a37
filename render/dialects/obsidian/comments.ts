/** Obsidian's `%%comments%%`. */

import markdownIt from 'markdown-it';
import { once } from '../../../common/once.js';
import type { Token } from '../../markup/markdown/types.js';

const MARK = '%%';
/** An escaped character, or a code span within one line. */
const ESCAPE_OR_SPAN = /\\.|(?<!`)(`+)(?!`).{1,500}?(?<!`)\1(?!`)/g;

const blockParser = once(() => markdownIt({ html: true }));

/** Takes a note's text apart. A comment that is never closed runs to the end, as it does in Obsidian. */
export function splitComments(note: string): { shown: string; comments: string[] } {
  const comments: string[] = [];
  if (!note.includes(MARK)) return { shown: note, comments };
  let shown = '';
  let rest = note;
  let prose = blankCode(note);
  for (let start = prose.indexOf(MARK); start !== -1; start = prose.indexOf(MARK)) {
    const closing = rest.indexOf(MARK, start + MARK.length);
    const end = closing === -1 ? rest.length : closing + MARK.length;
    const comment = rest.slice(start, end);
    comments.push(comment);
    shown += rest.slice(0, start) + (comment.includes('\n\n') ? '\n\n' : '');
    rest = rest.slice(end);
    // A mark of code within a comment opens nothing, so the code after it must be found again.
    prose = /`|~~~/.test(comment) ? blankCode(shown + rest).slice(shown.length) : prose.slice(end);
  }
  return { shown: shown + rest, comments };
}

export const withoutComments = (note: string): string => splitComments(note).shown;

/** The same text with spaces in place of its code. The parser finds the fences, since a wrong guess would show a comment. */
export function blankCode(text: string): string {
  const blank = (code: string): string => ' '.repeat(code.length);
  const lines = text.split('\n');
  const tokens: Token[] = [];
  if (/```|~~~/.test(text)) blockParser().block.parse(text, blockParser(), {}, tokens);
  for (const { type, map } of tokens) {
    if (type !== 'fence' || !map) continue;
    for (let at = map[0]; at < map[1]; at++) lines[at] = blank(lines[at] ?? '');
  }
  return lines.join('\n').replace(ESCAPE_OR_SPAN, (match, ticks) => (ticks ? blank(match) : match));
}
