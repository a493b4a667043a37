import { posix } from 'node:path';
import { defineRule } from '../../contract/rule.js';
import { expandSection, type Fragment, groupFragments } from '../../markup/code/docket.js';
import { renderProse } from '../../markup/code/prose.js';
import { markdown } from '../../markup/markdown/markup.js';
import { splitFrontMatter } from '../../text/data/front-matter.js';
import { readText } from '../../text/source-text.js';
import { annotate } from './annotate.js';
import { linkRewriter } from './links.js';
import { type Branch, renderTree } from './listing.js';
import { literateSettings } from './settings.js';
import { applyTemplate } from './template.js';
import { applyTheme, renderFilesPage, renderSections } from './theme.js';

export interface CodeInput {
  name: string;
  /** The source files. A page that joins files has several. */
  sources: string[];
  /** Every file of the site, for a template that lists them. No other page depends on that list. */
  files?: string[];
}

export const codePage = defineRule(
  'literate/code',
  async (context, { name, sources, files = [] }: CodeInput) => {
    const settings = await context.derive(literateSettings, null);
    const [first = name] = sources;
    const source = sources.length === 1 ? first : undefined;
    const path = source ?? name.replace(/(index)?\.html$/, '');
    const annotated = await annotate(context, sources, settings, linkRewriter(context, first, name));
    const { template } = settings.files;
    if (template)
      return applyTemplate(
        context,
        template,
        { name, title: settings.title ?? posix.basename(path), files },
        annotated,
      );

    const layout = settings.isLinear ? 'linear' : 'parallel';
    return applyTheme(
      context,
      { name, path, source, layout, content: renderSections(annotated), headings: annotated.headings },
      settings,
    );
  },
);

export interface ArticleInput {
  name: string;
  path: string;
  /** The Markdown file to show, if there is one. */
  source?: string;
  tree?: Branch[];
}

/** A Markdown file, or a folder with its README. */
export const article = defineRule(
  'literate/article',
  async (context, { name, path, source, tree }: ArticleInput) => {
    const frontMatter = source
      ? splitFrontMatter(source, (await readText(context, source)) ?? '')
      : undefined;
    for (const diagnostic of frontMatter?.diagnostics ?? []) context.report(diagnostic);
    const text = frontMatter?.body;
    const body = text
      ? await markdown.render(context, text, { link: linkRewriter(context, text.path, name) })
      : undefined;
    const listing = tree ? `<nav class="tree" aria-label="Files">${renderTree(tree, name)}</nav>\n` : '';
    const content = (body ? `<article>\n${body.html}</article>\n` : '') + listing;
    const layout = body && tree ? 'article listed' : 'article';
    return applyTheme(
      context,
      { name, path, source, layout, content, headings: body?.headings ?? [] },
      await context.derive(literateSettings, null),
    );
  },
);

/** The jump-to menu. Pages load it in an iframe, so that adding a file re-renders none of them. */
export const filesPage = defineRule(
  'literate/files',
  async (_context, { name, tree }: { name: string; tree: Branch[] }) =>
    renderFilesPage(renderTree(tree, name)),
);

export interface DocketInput {
  name: string;
  section: string;
  fragments: Fragment[];
}

export const docketPage = defineRule(
  'literate/docket',
  async (context, { name, section, fragments }: DocketInput) => {
    const settings = await context.derive(literateSettings, null);
    const text = expandSection(
      section,
      groupFragments(fragments),
      settings.selection.brackets,
      context.limits,
    );
    if (name.endsWith('.md')) return text;
    const { html, headings } = await renderProse([text], { math: settings.math });
    return applyTheme(
      context,
      { name, path: posix.basename(name, '.html'), layout: 'article', content: html.join(''), headings },
      settings,
    );
  },
);
