/** kramdown with GitHub's input, as Jekyll runs it, made of rules on markdown-it. */

import markdownIt from 'markdown-it';
import abbreviations from 'markdown-it-abbr';
import definitionLists from 'markdown-it-deflist';
import { once } from '../../../../common/once.js';
import type { Links } from '../../markup.js';
import { renderMarkdown } from '../render.js';
import { deepNesting } from '../rules.js';
import { attributeLists } from './attributes.js';
import { blocks } from './blocks.js';
import { rougeCode } from './code.js';
import { footnotes } from './footnotes.js';
import { headingsAndContents } from './headings.js';
import { html } from './html.js';
import type { KramdownOptions } from './options.js';
import { spans } from './spans.js';
import { tables } from './tables.js';
import { typography } from './typography.js';

const parser = once(() => {
  const md = markdownIt({ html: true, xhtmlOut: true });
  md.validateLink = () => true;
  // kramdown writes an address as it was typed.
  md.normalizeLink = (url) => url;
  md.normalizeLinkText = (url) => url.replace(/^mailto:/, '');
  md.renderer.rules.softbreak = (_tokens, _index, _options, env) =>
    env.options.hardWrap ? '<br />\n' : '\n';
  return md
    .use(html)
    .use(tables)
    .use(definitionLists)
    .use(footnotes)
    .use(abbreviations)
    .use(blocks)
    .use(spans)
    .use(attributeLists)
    .use(typography)
    .use(headingsAndContents)
    .use(rougeCode)
    .use(deepNesting);
});

/** `link` gives the address for a link or a picture that is written in Markdown. */
export async function renderKramdown(
  text: string,
  options: KramdownOptions,
  link?: Links['link'],
): Promise<string> {
  // The options are copied, since a page may change them for itself.
  const env = { options: { ...options } };
  const { html } = await renderMarkdown(
    { parser, keepsHtmlLinks: true },
    { path: '', text, line: 1 },
    { env, link },
  );
  return html || '\n';
}
