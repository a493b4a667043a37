import { posix } from 'node:path';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { expandSection, type Fragment, groupFragments } from '../../markup/code/docket.js';
import { renderProse } from '../../markup/code/prose.js';
import { markdown } from '../../markup/markdown/markup.js';
import type { RenderedBody } from '../../markup/markup.js';
import { loadBody, readBody } from '../../site/body.js';
import { createLinks } from '../../site/links.js';
import type { BodyInput } from '../../site/reader.js';
import { readText } from '../../text/source-text.js';
import { pageName } from './addresses.js';
import { annotate } from './annotate.js';
import { literateSettings } from './config.js';
import { type Branch, renderTree } from './listing.js';
import { detectFormat } from './selection.js';
import { applyTemplate } from './template.js';
import { applyTheme, type PageModel, renderFilesPage, renderSections } from './theme.js';

export async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const { source } = input;
  const options = await context.derive(literateSettings, null);
  const { link } = createLinks(context, input);
  if (detectFormat(source, (await readText(context, source)) ?? '', options.selection) === 'markdown')
    return markdown.render(context, await readBody(context, source), { link });
  const annotated = await annotate(context, [source], link);
  return { html: renderSections(annotated), headings: annotated.headings };
}

interface CodeInput {
  output: string;
  /** The source files. A page that joins files has several. */
  sources: string[];
  /** Every file of the site, for a template that lists them. No other page depends on that list. */
  files?: string[];
}

export const codePage = defineRule('literate/code', async (context, input: CodeInput) => {
  const { output, sources, files = [] } = input;
  const options = await context.derive(literateSettings, null);
  const [first = output] = sources;
  const source = sources.length === 1 ? first : undefined;
  const path = source ?? output.replace(/(index)?\.html$/, '');
  const page = { output, path, source, layout: options.isLinear ? 'linear' : 'parallel' };
  const { template } = options.files;
  if (source && output === pageName(source) && !template) {
    const { html, headings } = await loadBody(context, { source, output });
    return applyTheme(context, { ...page, content: html, headings });
  }

  const annotated = await annotate(context, sources, createLinks(context, { source: first, output }).link);
  const title = options.title ?? posix.basename(path);
  if (template) return applyTemplate(context, template, { output, title, files }, annotated);
  return applyTheme(context, { ...page, content: renderSections(annotated), headings: annotated.headings });
});

interface ArticleInput extends Pick<PageModel, 'path' | 'source' | 'hasFeed'> {
  output: string;
  tree?: Branch[];
}

/** A Markdown file, or a folder with its README. */
export const article = defineRule('literate/article', async (context, { tree, ...page }: ArticleInput) => {
  const { source, output } = page;
  const body = source ? await loadBody(context, { source, output }) : undefined;
  const listing = tree ? `<nav class="tree" aria-label="Files">${renderTree(tree, output)}</nav>\n` : '';
  const content = (body ? `<article>\n${body.html}</article>\n` : '') + listing;
  const layout = body && tree ? 'article listed' : 'article';
  return applyTheme(context, { ...page, layout, content, headings: body?.headings ?? [] });
});

/** The jump-to menu. Pages load it in an iframe, so that adding a file re-renders none of them. */
export const filesPage = defineRule(
  'literate/files',
  async (_context, { output, tree }: { output: string; tree: Branch[] }) =>
    renderFilesPage(renderTree(tree, output)),
);

interface DocketInput {
  output: string;
  section: string;
  fragments: Fragment[];
}

export const docketPage = defineRule('literate/docket', async (context, input: DocketInput) => {
  const { output, section, fragments } = input;
  const { selection, math } = await context.derive(literateSettings, null);
  const text = expandSection(section, groupFragments(fragments), selection.brackets, context.limits);
  if (output.endsWith('.md')) return text;
  const { html, headings } = await renderProse([text], { math });
  const path = posix.basename(output, '.html');
  return applyTheme(context, { output, path, layout: 'article', content: html.join(''), headings });
});
