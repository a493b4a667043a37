/** Where kramdown reads emphasis, links, escapes and math more loosely than CommonMark. */

import { escapeText } from '../../../text/escape.js';
import { githubTags, wholeAltText } from '../rules.js';
import type { MarkdownIt, StateInline } from '../types.js';
import { EXTENSION } from './blocks.js';

const MATH = /\$\$((?:(?!\$\$)[\s\S]){1,4000})\$\$/y;
/** An address with spaces in it, and its title. */
const SPACED_ADDRESS = /^(?!<)((?:[^()\n"]|\([^()\n]*\)){1,1000}?)(?=\s+["'][^\n]*["']\s*\)|\s*\))/;

/** White space between a link's text and its `[id]`, or else code, an escape or a footnote, where that would not count. */
const SPACED_REFERENCE = /(`+)[^`]{1,1000}\1|\\.|\[\^[^[\]]+\]|\]\s+(?=\[([^[\]]+)\])/g;

export function spans(md: MarkdownIt): void {
  md.inline.State = class extends md.inline.State {
    /** Punctuation beside a mark makes no difference. Only `_` is inert within a word. */
    override scanDelims(start: number, canSplitWord: boolean): ReturnType<StateInline['scanDelims']> {
      const { length } = super.scanDelims(start, canSplitWord);
      const before = this.src[start - 1] ?? ' ';
      const after = start + length < this.posMax ? this.src.charAt(start + length) : ' ';
      const isInWord = (character: string): boolean => !canSplitWord && /[\p{L}\p{N}]/u.test(character);
      return {
        length,
        can_open: !/[ \t\n]/.test(after) && !isInWord(before),
        can_close: !/[ \t\n]/.test(before) && !isInWord(after),
      };
    }
  };

  const { parseLinkDestination } = md.helpers;
  Object.assign(md, {
    helpers: {
      ...md.helpers,
      parseLinkDestination(text: string, start: number, max: number) {
        const address =
          /\(\s*$/.test(text.slice(Math.max(0, start - 8), start)) &&
          SPACED_ADDRESS.exec(text.slice(start, max))?.[1];
        return address && / /.test(address)
          ? { ok: true, pos: start + address.length, str: address }
          : parseLinkDestination(text, start, max);
      },
    },
  });

  md.core.ruler.before('inline', 'spaced_references', ({ tokens, env: { references } }) => {
    for (const token of references ? tokens : []) {
      if (token.type !== 'inline') continue;
      token.content = token.content.replace(SPACED_REFERENCE, (match, _ticks, id) =>
        id && Object.hasOwn(references, md.utils.normalizeReference(id)) ? ']' : match,
      );
    }
  });
  md.inline.ruler.before('escape', 'kramdown_escape', backslash);
  md.inline.ruler.before(
    'backticks',
    'lone_backtick',
    matching(/(?<=^|\s)`(?=\s)/y, () => '`'),
  );
  md.inline.ruler.before(
    'escape',
    'math',
    matching(MATH, ([, tex = '']) => `\\(${escapeText(tex.trim())}\\)`),
  );
  md.inline.ruler.push(
    'extension',
    matching(EXTENSION, ([, name, , content = '']) => (name === 'nomarkdown' ? content : '')),
  );
  md.use(githubTags).use(wholeAltText);
}

/** Two backslashes end a line. One before any of these characters stays a backslash. */
function backslash(state: StateInline, silent: boolean): boolean {
  const [typed] =
    (state.src[state.pos] === '\\' &&
      /^\\(?:\\\n|(?=[%&,/;?@^]))/.exec(state.src.slice(state.pos, state.pos + 3))) ||
    [];
  if (!typed) return false;
  if (!silent && typed === '\\') state.pending += typed;
  else if (!silent) state.push('hardbreak', 'br', 0);
  state.pos += typed.length;
  return true;
}

const matching =
  (pattern: RegExp, toHtml: (match: RegExpExecArray) => string) =>
  (state: StateInline, silent: boolean): boolean => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match || pattern.lastIndex > state.posMax) return false;
    if (!silent)
      Object.assign(state.push('html_inline', '', 0), { content: toHtml(match), meta: { isRaw: true } });
    state.pos += match[0].length;
    return true;
  };
