/** Subscripts and superscripts: `H~2~O` and `x^2^`. */

import type { MarkdownIt } from './types.js';

export function scripts(md: MarkdownIt, tag: 'sub' | 'sup'): void {
  const mark = tag === 'sub' ? '~' : '^';
  // The text has no space in it, unless the space is escaped.
  const pattern = new RegExp(
    `(?<![${mark === '^' ? '[^' : mark}])\\${mark}((?:\\\\.|[^\\s\\\\\\${mark}]){1,200})\\${mark}`,
    'y',
  );
  md.inline.ruler.before('emphasis', tag, (state, silent) => {
    pattern.lastIndex = state.pos;
    const [whole, text = ''] = (state.src[state.pos] === mark && pattern.exec(state.src)) || [];
    if (!whole || state.pos + whole.length > state.posMax) return false;
    if (!silent) {
      state.push(`${tag}_open`, tag, 1);
      state.push('text', '', 0).content = md.utils.unescapeAll(text.replaceAll('\\ ', ' '));
      state.push(`${tag}_close`, tag, -1);
    }
    state.pos += whole.length;
    return true;
  });
}

/** Inserted text between doubled marks, such as `^^new^^`. */
export function insertions(md: MarkdownIt, mark: '^' | '+'): void {
  const pattern = new RegExp(`\\${mark}{2}(?=[^\\s\\${mark}])(.{1,1000}?)(?<!\\s)\\${mark}{2}`, 'sy');
  md.inline.ruler.before('emphasis', 'insertion', (state, silent) => {
    pattern.lastIndex = state.pos;
    const [whole] = (state.src[state.pos] === mark && pattern.exec(state.src)) || [];
    const { pos, posMax } = state;
    if (!whole || pos + whole.length > posMax) return false;
    if (!silent) {
      state.push('ins_open', 'ins', 1);
      md.inline.tokenize(Object.assign(state, { pos: pos + 2, posMax: pos + whole.length - 2 }));
      state.push('ins_close', 'ins', -1);
    }
    Object.assign(state, { pos: pos + whole.length, posMax });
    return true;
  });
}
