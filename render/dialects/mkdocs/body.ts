/** A page's own HTML: its snippets, what plugins would have done to its text, and then Python-Markdown. */

import { warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { quotePlaceholders, replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { pythonMarkdown, toCommonMark } from '../../markup/markdown/python/flavour.js';
import { renderMarkdown } from '../../markup/markdown/render.js';
import type { RenderedBody } from '../../markup/markup.js';
import { configPart } from '../../site/config.js';
import { locateOffset } from '../../site/includes.js';
import { createLinks } from '../../site/links.js';
import type { BodyInput } from '../../site/reader.js';
import { escapeHtml } from '../../text/escape.js';
import { GENERATED_PART } from '../../text/html.js';
import type { SourceText } from '../../text/source-text.js';
import { readText } from '../../text/source-text.js';
import type { MkDocsConfig } from './config.js';
import { splitMetaData } from './describe.js';
import type { CriticMode } from './extensions.js';
import { expandSnippets } from './snippets.js';

/** A block of mkdocstrings, mkautodoc or mkdocs-click, such as `::: package.module`, with its indented options. */
const GENERATED_BLOCK = /^(?:> )?(?:#+ )?::: +\S+.*(?:\n+[ \t]+\S.*)*|^ {4}::: +\S+.*(?:\n {5,}\S.*)*/;
/** Jinja's comment, unless it is a heading's `{#id}`; a raw block; or the start or the end of a condition. */
const JINJA_PART =
  /\{#(?![\w:.-]+[^{}#\n]*\}).*?#\}|\{%-?\s*raw\s*-?%\}(.*?)\{%-?\s*endraw\s*-?%\}|\{%-?\s*(if|endif)\b.*?%\}/gs;
/** CriticMarkup's insertion, deletion, replacement, mark or comment. */
const CRITIC_MARK = /\{(\+\+|--|~~|==|>>)(.*?)(?:\1|<<)\}/gs;

const readConfig = configPart<MkDocsConfig>();

export async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const markup = await readConfig(context, 'markup');
  const { snippets, critic, hasAutomaticReferences } = markup;
  const { body } = splitMetaData(input.source, (await readText(context, input.source)) ?? '');
  let text = markup.hasMacros ? withoutConditions(body, context.report) : body.text;
  if (snippets) text = await expandSnippets(context, { ...body, text }, snippets, markup.root);
  if (critic) text = applyCriticMarks(text, critic);
  if (markup.removesComments) text = replaceOutsideCode(text, /<!--(?!\s*more\s*-->)[\s\S]*?-->/, () => '');
  text = replaceOutsideCode(text, GENERATED_BLOCK, toNote);
  if (markup.hasPlaceholders) text = quotePlaceholders(text);
  const source = { ...body, text: toCommonMark(text, markup) };
  const env = { math: true, hasAutomaticReferences };
  return renderMarkdown(pythonMarkdown(markup), source, { ...createLinks(context, input), env });
}

/** Jinja is not run, so its comments and whatever a condition guards stay back. */
function withoutConditions(source: SourceText, report: Reporter): string {
  let text = '';
  let done = 0;
  let depth = 0;
  for (const { 0: whole, 1: raw = '', 2: keyword, index } of source.text.matchAll(JINJA_PART)) {
    if (depth === 0) text += source.text.slice(done, index) + raw;
    if (depth === 0 && keyword === 'if')
      report(
        warning(
          'macros are not run, so what this condition guards is not shown',
          locateOffset(source, index),
        ),
      );
    if (keyword) depth = Math.max(0, depth + (keyword === 'if' ? 1 : -1));
    done = index + whole.length;
  }
  return depth === 0 ? text + source.text.slice(done) : text;
}

function applyCriticMarks(text: string, mode: CriticMode): string {
  return text.replace(CRITIC_MARK, (_, mark: string, inner: string) => {
    if (mark === '>>') return mode === 'view' ? `<small>${inner}</small>` : '';
    if (mark === '==') return mode === 'view' ? `<mark>${inner}</mark>` : inner;
    const [removed = '', added = ''] =
      mark === '~~' ? inner.split('~>') : mark === '--' ? [inner] : ['', inner];
    if (mode === 'view') return (removed && `<del>${removed}</del>`) + (added && `<ins>${added}</ins>`);
    return mode === 'accept' ? added : removed;
  });
}

/** The note that stands in for a block which Python would have generated. */
function toNote(block: string): string {
  const [, indent, name = ''] = /^(> | *)[# ]*::: +(\S+)/.exec(block) ?? [];
  const title = `<p class="markdown-alert-title"><code>${escapeHtml(name)}</code></p>`;
  const notice = `<p><span ${GENERATED_PART}>This part is generated from Python code, which this site does not run.</span></p>`;
  return `${indent}<div class="markdown-alert markdown-alert-note">${title}${notice}</div>\n`;
}
