/** Markdown as goldmark and Zola read it, with the extensions that a site has turned on. */

import { LRUCache } from 'lru-cache';
import definitionLists from 'markdown-it-deflist';
import { full as emoji } from 'markdown-it-emoji';
import marks from 'markdown-it-mark';
import { alerts } from '../../markup/markdown/alerts.js';
import { highlightedCode } from '../../markup/markdown/code.js';
import { headingAttributes } from '../../markup/markdown/headings.js';
import { DOLLAR_DELIMITERS, math, TEX_DELIMITERS } from '../../markup/markdown/math.js';
import { createParser } from '../../markup/markdown/parser.js';
import { attributeLists } from '../../markup/markdown/python/attribute-lists.js';
import type { Flavour } from '../../markup/markdown/render.js';
import { insertions, scripts } from '../../markup/markdown/scripts.js';
import type { MarkdownIt } from '../../markup/markdown/types.js';
import { removeAccents } from './addresses.js';
import type { Extension, HugoMarkup } from './model.js';
import { zolaSlug } from './zola.js';

/** By extension, the rules of the shared parser that make it. */
const SHARED_RULES: Partial<Record<Extension, string[]>> = {
  footnote: ['footnote_def', 'footnote_ref'],
  linkify: ['web_link', 'email_links'],
  strikethrough: ['strikethrough', 'single_tilde'],
  table: ['table'],
  taskList: ['task_lists'],
  typographer: ['replacements', 'smartquotes'],
};

const SLUGS: Record<HugoMarkup['ids'], (text: string) => string> = {
  github: (text) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{Nd}_ -]/gu, '')
      .replaceAll(' ', '-'),
  'github-ascii': (text) =>
    removeAccents(text)
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  blackfriday: (text) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, ''),
  zola: (text) => zolaSlug(text, 'on'),
  'zola-safe': (text) => text.replace(/\s/g, '_'),
};

const parsers = new LRUCache<string, MarkdownIt>({
  max: 8,
  memoMethod: (key) => createHugoParser(key.split(' ') as Extension[]),
});

export const hugoMarkdown = ({ ids, extensions }: HugoMarkup): Flavour => ({
  parser: () => parsers.memo(extensions.join(' ')),
  headingIds(taken) {
    const used = new Set(taken);
    return (text) => {
      // JavaScript would make two characters of this capital, and Go makes one.
      const slug = SLUGS[ids](text.replaceAll('İ', 'I')) || 'heading';
      let id = slug;
      for (let count = 1; used.has(id); count++) id = `${slug}-${count}`;
      used.add(id);
      return id;
    };
  },
});

function createHugoParser(extensions: Extension[]): MarkdownIt {
  const has = (name: Extension): boolean => extensions.includes(name);
  const md = createParser({ keepsFlags: false })
    .set({ breaks: has('hardWraps') })
    .disable('footnote_inline')
    .use(highlightedCode)
    .use(alerts)
    .use(headingAttributes)
    .use(omittedHtml);
  for (const [name, rules] of Object.entries(SHARED_RULES)) if (!has(name as Extension)) md.disable(rules);
  if (has('attributes')) md.use(attributeLists);
  if (has('definitionList')) md.use(definitionLists);
  if (has('emoji')) md.use(emoji, { shortcuts: {} });
  if (has('insert')) md.use(insertions, '+');
  if (has('mark')) md.use(marks);
  if (has('math')) md.use(math, [...DOLLAR_DELIMITERS, ...TEX_DELIMITERS]);
  if (has('subscript')) md.disable('single_tilde').use(scripts, 'sub');
  if (has('superscript')) md.use(scripts, 'sup');
  // A heading's id comes from its words after smart punctuation, and not as they were typed.
  md.core.ruler.push('ids_as_shown', ({ tokens }) => {
    for (const token of tokens) if (token.type === 'inline') token.meta = null;
  });
  return md.use(fenceOptions);
}

function fenceOptions(md: MarkdownIt): void {
  md.core.ruler.after('block', 'fence_options', ({ tokens }) => {
    for (const token of tokens) if (token.type === 'fence') token.info = translateFenceOptions(token.info);
  });
}

/** Rewrites the options of a fence, such as `{linenos=table,hl_lines=[2,"4-5"]}`, as the shared highlighter takes them. */
function translateFenceOptions(info: string): string {
  const [, language = info, options = ''] = /^([^{,]*)[{,](.*)/.exec(info) ?? [];
  if (!options) return info;
  const marked = /hl_lines\s*=\s*(\[.*?\]|[^,}]*)/i.exec(options)?.[1]?.match(/\d+(-\d+)?/g);
  const hasNumbers = /\blinenos\b(?!\s*=\s*"?false)/i.test(options);
  const start = /linenostart\s*=\s*"?(\d+)/i.exec(options)?.[1] ?? '1';
  const title = /\b(?:title|filename|name)\s*=\s*(?:"([^"]*)"|([^\s,}]+))/.exec(options)?.slice(1).join('');
  const parts = [
    marked && `hl_lines="${marked.join(' ')}"`,
    hasNumbers && `linenums="${start}"`,
    title && `title="${title}"`,
  ];
  return [language.trim(), ...parts.filter(Boolean)].join(' ');
}

/** What a render tells the rule that leaves raw HTML out. */
export interface HtmlPolicy {
  /** The HTML that shortcodes made or were given, which Hugo keeps. */
  ofShortcodes: string;
  onOmitted(): void;
}

/** Unless a site turns raw HTML on, Hugo publishes none of it, and so none of its comments either. */
function omittedHtml(md: MarkdownIt): void {
  md.core.ruler.before('task_lists', 'omitted_html', ({ tokens, env }) => {
    const policy: HtmlPolicy | undefined = env.htmlPolicy;
    if (!policy) return;
    for (const token of tokens.flatMap((block) => block.children ?? block)) {
      const opening = token.content.trim().split('\n', 1)[0] ?? '';
      // Boxes are HTML tokens too, and have no place in the source.
      const isAuthors = token.type === 'html_inline' || (token.type === 'html_block' && token.map);
      if (!isAuthors || policy.ofShortcodes.includes(opening)) continue;
      if (!opening.startsWith('<!--')) policy.onOmitted();
      token.content = /^<!--\s*more\s*-->/.exec(opening)?.[0] ?? '';
    }
  });
}
