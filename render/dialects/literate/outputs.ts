import { posix } from 'node:path';
import { defineRule } from '../../engine/dialect.js';
import { expandSection, type Fragment, gather } from '../../markup/code/docket.js';
import { renderProse } from '../../markup/code/prose.js';
import { splitFrontMatter } from '../../markup/front-matter.js';
import { markdown } from '../../markup/markdown/markup.js';
import { readText } from '../../markup/text.js';
import type { DocumentInput } from '../registry.js';
import { annotate } from './annotate.js';
import { linkRewriter } from './links.js';
import { options } from './options.js';
import { applyTemplate, applyTheme, renderFilesPage, renderSections } from './theme.js';
import { type Branch, renderTree } from './tree.js';

export interface CodeInput {
  name: string;
  /** More than one, for a page that joins files. */
  sources: string[];
  /** Every file of the site, for a template that lists them. No other page depends on that list. */
  files?: string[];
}

export const codePage = defineRule(
  'literate/code',
  async (site, { name, sources, files = [] }: CodeInput) => {
    const settings = await site.derive(options, null);
    const [first = name] = sources;
    const source = sources.length === 1 ? first : undefined;
    const path = source ?? name.replace(/(index)?\.html$/, '');
    const annotated = await annotate(site, sources, settings, linkRewriter(site, first, name));
    const { template } = settings.files;
    if (template)
      return applyTemplate(
        site,
        template,
        { name, title: settings.title ?? posix.basename(path), files },
        annotated,
      );

    const layout = settings.isLinear ? 'linear' : 'parallel';
    return applyTheme(
      site,
      { name, path, source, layout, content: renderSections(annotated), headings: annotated.headings },
      settings,
    );
  },
);

export interface ArticleInput {
  name: string;
  path: string;
  /** A Markdown file. */
  source?: string;
  tree?: Branch[];
}

/** A Markdown file, or a folder with its README. */
export const article = defineRule(
  'literate/article',
  async (site, { name, path, source, tree }: ArticleInput) => {
    const text = source && splitFrontMatter(source, (await readText(site, source)) ?? '').body;
    const body = text
      ? await markdown.render(site, text, { link: linkRewriter(site, text.path, name) })
      : undefined;
    const listing = tree ? `<nav class="tree" aria-label="Files">${renderTree(tree, name)}</nav>\n` : '';
    const content = (body ? `<article>\n${body.html}</article>\n` : '') + listing;
    const layout = body && tree ? 'article listed' : 'article';
    return applyTheme(
      site,
      { name, path, source, layout, content, headings: body?.headings ?? [] },
      await site.derive(options, null),
    );
  },
);

/** The jump-to menu. Pages show it in a frame, so that they need not change when a file is added. */
export const filesPage = defineRule(
  'literate/files',
  async (_site, { name, tree }: { name: string; tree: Branch[] }) => renderFilesPage(renderTree(tree, name)),
);

export interface DocketInput {
  name: string;
  section: string;
  fragments: Fragment[];
}

export const docketPage = defineRule(
  'literate/docket',
  async (site, { name, section, fragments }: DocketInput) => {
    const settings = await site.derive(options, null);
    const text = expandSection(section, gather(fragments), settings.selection.brackets, site.limits);
    if (name.endsWith('.md')) return text;
    const { html, headings } = await renderProse([text], { math: settings.math });
    return applyTheme(
      site,
      { name, path: posix.basename(name, '.html'), layout: 'article', content: html.join(''), headings },
      settings,
    );
  },
);

/** One source file with no site around it. */
export const document = defineRule('literate/document', async (site, { source, fragment }: DocumentInput) => {
  const settings = await site.derive(options, null);
  const annotated = await annotate(site, [source], settings);
  const content = renderSections(annotated);
  return fragment
    ? content
    : applyTheme(site, { path: source, layout: 'parallel', content, headings: annotated.headings }, settings);
});
