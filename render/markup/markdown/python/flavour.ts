/** Python-Markdown with the extensions that MkDocs sites use. */

import { LRUCache } from 'lru-cache';
import abbreviations from 'markdown-it-abbr';
import definitionLists from 'markdown-it-deflist';
import { full as emoji } from 'markdown-it-emoji';
import marks from 'markdown-it-mark';
import { escapeText } from '../../../text/escape.js';
import { findGrammar, highlight } from '../../../text/highlight.js';
import { alerts } from '../alerts.js';
import { highlightedCode } from '../code.js';
import { containers } from '../containers.js';
import { DOLLAR_DELIMITERS, math, TEX_DELIMITERS } from '../math.js';
import { replaceOutsideCode } from '../outside-code.js';
import { createParser } from '../parser.js';
import type { Flavour } from '../render.js';
import { insertions, scripts } from '../scripts.js';
import type { MarkdownIt, Token } from '../types.js';
import { attributeLists } from './attribute-lists.js';
import { indentedBlocks } from './blocks.js';
import type { SlugOptions } from './heading-ids.js';
import { pythonHeadingIds } from './heading-ids.js';

const KEYS = /\+\+([\w"-]+(?:\+[\w"-]+)*)\+\+/y;

/** By the syntax that an extension turns on, the plugin that adds it. */
const PLUGINS = {
  abbreviations: (md) => md.use(abbreviations),
  admonitions: (md) => md.use(indentedBlocks, '!'),
  alerts: (md) => md.use(alerts),
  attributes: (md) => md.use(attributeLists),
  bareLinks: (md) => md.enable(['web_link', 'email_links']),
  blocks: (md) => md.use(containers, '/'),
  definitions: (md) => md.use(definitionLists),
  deletions: (md) => md.enable('strikethrough'),
  details: (md) => md.use(indentedBlocks, '?'),
  emoji: (md) => md.use(emoji, { shortcuts: {} }),
  footnotes: (md) => md.enable(['footnote_def', 'footnote_ref']),
  inlineCode: (md) => md.use(inlineCode),
  insertions: (md) => md.use(insertions, '^'),
  keys: (md) => md.use(keys),
  lineBreaks: (md) => md.set({ breaks: true }),
  // `toCommonMark` does this one.
  markdownInHtml: (md) => md,
  marks: (md) => md.use(marks),
  math: (md) => md.use(math, [...DOLLAR_DELIMITERS, ...TEX_DELIMITERS]),
  smartPunctuation: (md) => md.enable(['replacements', 'smartquotes']),
  subscripts: (md) => md.use(scripts, 'sub'),
  superscripts: (md) => md.use(scripts, 'sup'),
  tabs: (md) => md.use(indentedBlocks, '='),
  tasks: (md) => md.enable('task_lists'),
} satisfies Record<string, (md: MarkdownIt) => MarkdownIt>;

/** The rules of the shared parser that Python-Markdown has only through an extension, or not at all. */
const OPTIONAL_RULES =
  `email_links footnote_def footnote_inline footnote_ref replacements single_tilde smartquotes
  strikethrough task_lists web_link`.split(/\s+/);

export type Syntax = keyof typeof PLUGINS;

export interface PythonOptions {
  syntax: Syntax[];
  slugs: SlugOptions;
  contentsMarker?: string;
}

const parsers = new LRUCache<string, MarkdownIt>({ max: 8 });

export const pythonMarkdown = ({ syntax, slugs, contentsMarker }: PythonOptions): Flavour => ({
  contentsMarker,
  headingIds: (taken) => pythonHeadingIds(taken, slugs),
  parser() {
    const names = [...new Set(syntax)].sort();
    const md = parsers.get(names.join()) ?? createPythonParser(names);
    parsers.set(names.join(), md);
    return md;
  },
});

function createPythonParser(syntax: Syntax[]): MarkdownIt {
  const md = createParser({ keepsFlags: false })
    .disable(OPTIONAL_RULES)
    .use(highlightedCode)
    .use(automaticReferences);
  for (const name of syntax) PLUGINS[name](md);
  return md;
}

/** `#!python code` or `:::python code` in a code span is highlighted. */
function inlineCode(md: MarkdownIt): void {
  md.renderer.rules.code_inline = (tokens, index, _options, _env, renderer) => {
    const token = tokens[index] as Token;
    const [, language = '', code = token.content] = /^(?:#!|:::)([\w#.+-]+) +(.+)/s.exec(token.content) ?? [];
    const grammar = findGrammar(language);
    return `<code${renderer.renderAttrs(token)}>${grammar ? highlight(code, grammar) : escapeText(code)}</code>`;
  };
}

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
export function toCommonMark(text: string, { syntax }: PythonOptions): string {
  let common = replaceOutsideCode(text, /^#{2,6}(?=[^\s#])/, (hashes) => `${hashes} `);
  if (syntax.includes('attributes')) common = toCommonAttributes(common);
  return syntax.includes('markdownInHtml') ? openMarkdownElements(common) : common;
}

function toCommonAttributes(text: string): string {
  // An id on a line of its own belongs to the block above, which the plugin can mistake in a list.
  const anchored = replaceOutsideCode(
    text,
    /\{(?<=\S *\n +\{):? *#[\w.-]+ *\}$/,
    (id) => `<span id="${id.replace(/[{:# }]/g, '')}"></span>`,
  );
  return replaceOutsideCode(anchored, /\{:(?= *[#.\w][^{}\n]{0,300}\})/, () => '{');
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
