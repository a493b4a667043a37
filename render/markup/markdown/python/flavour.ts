/** Python-Markdown with the extensions that MkDocs sites use. */
import abbreviations from 'markdown-it-abbr';
import definitionLists from 'markdown-it-deflist';
import { full as emoji } from 'markdown-it-emoji';
import marks from 'markdown-it-mark';
import { once } from '../../../../common/once.js';
import { alerts } from '../alerts.js';
import { highlightedCode } from '../code.js';
import { containers } from '../containers.js';
import { DOLLAR_DELIMITERS, math, TEX_DELIMITERS } from '../math.js';
import { replaceOutsideCode } from '../outside-code.js';
import { createParser } from '../parser.js';
import type { Flavour } from '../render.js';
import type { MarkdownIt } from '../types.js';
import { attributeLists } from './attribute-lists.js';
import { indentedBlocks } from './blocks.js';

const KEYS = /\+\+([\w"-]+(?:\+[\w"-]+)*)\+\+/y;

export const pythonMarkdown: Flavour = {
  contentsMarker: '[TOC]',
  parser: once(() =>
    createParser()
      .set({ typographer: false })
      .disable(['replacements', 'single_tilde'])
      .use(attributeLists)
      .use(highlightedCode)
      .use(indentedBlocks)
      .use(containers, '/')
      .use(alerts)
      .use(definitionLists)
      .use(abbreviations)
      .use(marks)
      .use(emoji, { shortcuts: {} })
      .use(keys)
      .use(automaticReferences)
      .use(math, [...DOLLAR_DELIMITERS, ...TEX_DELIMITERS]),
  ),

  /** The `toc` extension's ids: ASCII alone, with `_1` for a repeat. */
  headingIds(taken) {
    const used = new Set(taken);
    return (text) => {
      let id = text
        .normalize('NFKD')
        .replace(/[^\w\s-]/g, '')
        .trim()
        .toLowerCase()
        .replace(/[-\s]+/g, '-');
      while (id === '' || used.has(id))
        id = id.replace(/(?:_(\d+))?$/, (_, count = 0) => `_${Number(count) + 1}`);
      used.add(id);
      return id;
    };
  },
};

const REFERENCE = /\[((?:`[^`]{1,200}`|[^[\]`]){1,300})\]\[[\w.: -]{0,200}\]/y;

/** `[text][module.name]` points into documentation that a plugin makes. Without that, it is its text alone. */
function automaticReferences(md: MarkdownIt): void {
  md.inline.ruler.after('link', 'automatic_reference', (state, silent) => {
    REFERENCE.lastIndex = state.pos;
    const [whole, text = ''] =
      (state.env.hasAutomaticReferences && !silent && REFERENCE.exec(state.src)) || [];
    const { pos, posMax } = state;
    if (!whole || pos + whole.length > posMax) return false;
    md.inline.tokenize(Object.assign(state, { pos: pos + 1, posMax: pos + 1 + text.length }));
    Object.assign(state, { pos: pos + whole.length, posMax });
    return true;
  });
}

/** `++ctrl+c++` */
function keys(md: MarkdownIt): void {
  md.inline.ruler.before('emphasis', 'keys', (state, silent) => {
    KEYS.lastIndex = state.pos;
    const [whole, names] = KEYS.exec(state.src) ?? [];
    if (!whole || !names || /\w/.test(state.src.charAt(state.pos - 1))) return false;
    const label = (name: string): string =>
      name.replace(/^\w/, (letter) => letter.toUpperCase()).replaceAll('"', '');
    if (!silent)
      state.push('html_inline', '', 0).content = names
        .split('+')
        .map((name) => `<kbd>${label(name)}</kbd>`)
        .join('+');
    state.pos += whole.length;
    return true;
  });
}

/** Rewrites what Python-Markdown reads, and CommonMark does not, into what both do. */
export function toCommonMark(text: string): string {
  const spaced = replaceOutsideCode(text, /^#{2,6}(?=[^\s#])/, (hashes) => `${hashes} `);
  // The theme has no icon set, so an icon is left out.
  const withoutIcons = replaceOutsideCode(
    spaced,
    /:(?:material|fontawesome|octicons|simple)-[\w-]+:(?:\{[^{}\n]*\})?/,
    () => '',
  );
  // An id on a line of its own belongs to the block above, which the plugin can mistake in a list.
  const anchored = replaceOutsideCode(
    withoutIcons,
    /\{(?<=\S *\n +\{):? *#[\w.-]+ *\}$/,
    (id) => `<span id="${id.replace(/[{:# }]/g, '')}"></span>`,
  );
  return openMarkdownElements(replaceOutsideCode(anchored, /\{:(?= *[#.\w][^{}\n]{0,300}\})/, () => '{'));
}

/** In CommonMark, blank lines within an element make its content Markdown, which here the `markdown` attribute asks for. */
function openMarkdownElements(text: string): string {
  const open = new Map<string, number>();
  return replaceOutsideCode(text, /^[ \t]*<\w+\b[^<>]*\smarkdown\b[^<>]*>|^[ \t]*<\/\w+>[ \t]*$/, (tag) => {
    const name = /\w+/.exec(tag)?.[0] as string;
    const isClosing = tag.includes('</');
    if (isClosing && !open.get(name)) return tag;
    open.set(name, (open.get(name) ?? 0) + (isClosing ? -1 : 1));
    return isClosing ? `\n${tag}\n` : `${tag.replace(/\smarkdown(=["']?\w+["']?)?/, '')}\n\n`;
  });
}
