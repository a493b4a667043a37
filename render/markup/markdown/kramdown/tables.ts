/** Any block in which every line has a bar is a table. It needs no header, and may have several bodies and a footer. */
import { lineText } from '../boxes.js';
import type { MarkdownIt, StateBlock } from '../types.js';

const SEPARATOR = /^[+|: \t-]*-[+|: \t-]*$/;
const FOOTER_SEPARATOR = /^[+|: \t=]*=[+|: \t=]*$/;
/** A bar divides cells unless it is escaped or in code. */
const DIVIDER = /\\\||<code\b.*?<\/code>|(`+).+?\1|\$\$.+?\$\$|(\|)/g;

/** A bar within an element does not make a line a row. */
const ELEMENT = /<(\w+)[^<>]*>.{0,1000}?<\/\1>/g;

interface Group {
  tag: string;
  rows: string[][];
}

export function tables(md: MarkdownIt): void {
  md.block.ruler.disable('table');
  md.block.ruler.before('lheading', 'kramdown_table', table);
}

/** Undefined for a line with no bar. */
function splitCells(line: string): string[] | undefined {
  const marked = line.replace(DIVIDER, (whole, _ticks, bar) => (bar ? '\0' : whole));
  return marked.includes('\0')
    ? marked
        .replace(/^\0|\0$/g, '')
        .split('\0')
        .map((cell) => cell.trim())
    : undefined;
}

function table(state: StateBlock, start: number, end: number): boolean {
  if (!lineText(state, start).includes('|')) return false;
  const groups: Group[] = [{ tag: 'tbody', rows: [] }];
  let alignments: string[] | undefined;
  let line = start;
  for (; line < end && !state.isEmpty(line); line++) {
    const text = lineText(state, line);
    const group = groups.at(-1) as Group;
    const startsItem = (state.sCount[line] as number) < state.blkIndent && /^([*+-]|\d+\.)\s/.test(text);
    if (startsItem || /^(\{:.*\}|\^)$/.test(text)) break;
    if (FOOTER_SEPARATOR.test(text)) {
      groups.push({ tag: 'tfoot', rows: [] });
    } else if (!SEPARATOR.test(text)) {
      const cells = splitCells(text);
      if (!cells || !text.replace(ELEMENT, '').includes('|')) return false;
      group.rows.push(cells);
    } else if (group.rows.length > 0 && group.tag === 'tbody') {
      if (!alignments) group.tag = 'thead';
      alignments ??= Array.from(text.matchAll(/(:?)-+(:?)/g), ([, left, right]) =>
        right ? (left ? 'center' : 'right') : left ? 'left' : '',
      );
      groups.push({ tag: 'tbody', rows: [] });
    }
  }
  const filled = groups.filter(({ rows }) => rows.length > 0);
  if (!filled.some(({ tag }) => tag === 'tbody')) return false;
  state.push('table_open', 'table', 1).map = [start, line];
  pushGroups(state, filled, alignments ?? []);
  state.push('table_close', 'table', -1);
  state.line = line;
  return true;
}

function pushGroups(state: StateBlock, groups: Group[], alignments: string[]): void {
  const width = groups.flatMap(({ rows }) => rows).reduce((most, cells) => Math.max(most, cells.length), 0);
  for (const { tag, rows } of groups) {
    const cell = tag === 'thead' ? 'th' : 'td';
    state.push(`${tag}_open`, tag, 1);
    for (const cells of rows) {
      state.push('tr_open', 'tr', 1);
      for (let at = 0; at < width; at++) {
        state.push(`${cell}_open`, cell, 1).attrs = alignments[at]
          ? [['style', `text-align:${alignments[at]}`]]
          : null;
        Object.assign(state.push('inline', '', 0), { content: cells[at] || '\u00a0', children: [] });
        state.push(`${cell}_close`, cell, -1);
      }
      state.push('tr_close', 'tr', -1);
    }
    state.push(`${tag}_close`, tag, -1);
  }
}
