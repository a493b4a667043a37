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
import { applyCriticMarks, withoutConditions } from './preprocess.js';
import { expandSnippets } from './snippets.js';

/** A block of mkdocstrings, mkautodoc or mkdocs-click, such as `::: package.module`, with its indented options. */
const GENERATED_BLOCK = /^(?:> )?(?:#+ )?::: +\S+.*(?:\n+[ \t]+\S.*)*|^ {4}::: +\S+.*(?:\n {5,}\S.*)*/;

const ICON = /:(?:material|fontawesome|octicons|simple)-[\w-]+:(?:\{[^{}\n]*\})?/;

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
  if (markup.syntax.includes('emoji')) text = withoutIcons(text, body, context.report);
  if (markup.hasPlaceholders) text = quotePlaceholders(text);
  const source = { ...body, text: toCommonMark(text, markup) };
  const env = { math: true, hasAutomaticReferences };
  return renderMarkdown(pythonMarkdown(markup), source, { ...createLinks(context, input), env });
}

/** The theme has no icon set. A page is warned of its first icon, at that icon's line if it is in the page's own file. */
function withoutIcons(text: string, page: SourceText, report: Reporter): string {
  let first: string | undefined;
  const rest = replaceOutsideCode(text, ICON, (icon) => {
    first ??= icon;
    return '';
  });
  if (first) report(warning("Material's icons are left out", locateOffset(page, page.text.indexOf(first))));
  return rest;
}

/** The note that stands in for a block which Python would have generated. */
function toNote(block: string): string {
  const [, indent, name = ''] = /^(> | *)[# ]*::: +(\S+)/.exec(block) ?? [];
  const title = `<p class="markdown-alert-title"><code>${escapeHtml(name)}</code></p>`;
  const notice = `<p><span ${GENERATED_PART}>This part is generated from Python code, which this site does not run.</span></p>`;
  return `${indent}<div class="markdown-alert markdown-alert-note">${title}${notice}</div>\n`;
}
