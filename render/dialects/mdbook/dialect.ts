/** mdBook: `book.toml`, and the chapters that `SUMMARY.md` lists. */

import type { RenderContext } from '../../contract/rule.js';
import { quotePlaceholders, replaceOutsideCode } from '../../markup/markdown/outside-code.js';
import { renderMarkdown } from '../../markup/markdown/render.js';
import type { RenderedBody } from '../../markup/markup.js';
import { configPart } from '../../site/config.js';
import { defineDialect } from '../../site/dialect.js';
import { createLinks } from '../../site/links.js';
import type { Page } from '../../site/page.js';
import type { BodyInput } from '../../site/reader.js';
import { readSource } from '../../text/source-text.js';
import { manualLayout } from '../../theme/manual.js';
import { arrange } from './arrange.js';
import { splitChapter } from './chapter.js';
import { type BookConfig, loadBookConfig } from './config.js';
import { applySummary, describe, selects } from './describe.js';
import { expandIncludes } from './includes.js';
import { bookMarkdown } from './markdown.js';

const readConfig = configPart<BookConfig>();

export const dialect = defineDialect<BookConfig, Page>({
  ...manualLayout(),
  name: 'mdbook',
  buildFolder: 'book',
  loadConfig: loadBookConfig,
  selects,
  describe,
  complete: applySummary,
  arrange,
  renderBody,
});

async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const { syntax, hiddenLines, hasIncludes, hasDiagrams } = await readConfig(context, 'markup');
  const source = await readSource(context, input.source);
  const { body } = splitChapter(source.path, source.text);
  const expanded = quotePlaceholders(hasIncludes ? await expandIncludes(context, body) : body.text);
  // MathJax's delimiters are written with two backslashes, to get one past Markdown.
  const text = syntax.hasMathJax
    ? replaceOutsideCode(expanded, /\\\\[()[\]]/, (delimiter) => delimiter.slice(1))
    : expanded;
  const { link, report } = createLinks(context, input);
  const options = { link, report: hasDiagrams ? report : undefined, env: { hiddenLines, math: true } };
  return renderMarkdown(bookMarkdown(syntax), { ...body, text }, options);
}
