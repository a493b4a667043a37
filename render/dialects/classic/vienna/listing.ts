/** The index page, and the ordering and item hooks that the feed shares with it. */

import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { quote } from '../../../sandbox/shell/quote.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { escapeHtml } from '../../../text/escape.js';
import type { ClassicPage } from '../catalog.js';
import { pageUrl } from './catalog.js';
import { overrides, type ViennaSettings, viennaSettings } from './settings.js';
import { applyTemplate, runScript } from './template.js';
import { defaultTemplate } from './theme.js';

export const indexPage = defineRule('vienna/index', async (context, all: ClassicPage[]) => {
  const settings = await context.derive(viennaSettings, null);
  const pages = await sortPages(context, settings, all);
  const items = overrides(settings, 'index_item')
    ? await customItems(context, settings, 'index_item', pages)
    : (await withOwnTitles(context, settings, pages))
        .map(({ source, title }) => `<li><a href="${pageUrl(source)}">${escapeHtml(title)}</a></li>\n`)
        .join('');
  const html = await applyTemplate(context, settings, settings.paths.INDEX_TEMPLATE, items);
  return html ?? defaultTemplate((await loadSharedSettings(context)).title ?? 'Index', `<ul>\n${items}</ul>`);
});

/**
 * Applies the site's `sort_items`, which gets the file names as arguments and on stdin, and prints those to
 * keep.
 */
export async function sortPages(
  context: RenderContext,
  settings: ViennaSettings,
  pages: ClassicPage[],
): Promise<ClassicPage[]> {
  if (!overrides(settings, 'sort_items') || pages.length === 0) return pages;
  const bySource = new Map(pages.map((page) => [page.source, page]));
  const sources = [...bySource.keys()];
  const output = await runScript(
    context,
    settings.state,
    `sort_items ${sources.map(quote).join(' ')}`,
    `${sources.join('\n')}\n`,
  );
  return output.split('\n').flatMap((line) => bySource.get(line.replace(/^\.\//, '')) ?? []);
}

export function customItems(
  context: RenderContext,
  { state, baseUrl }: ViennaSettings,
  name: string,
  pages: ClassicPage[],
): Promise<string> {
  const calls = pages.map(
    ({ source }) =>
      `FILE=${quote(source)}; file=$FILE; LINK=${quote(pageUrl(source, baseUrl))}; ${name} "$FILE"`,
  );
  return runScript(context, state, calls.join('\n'), '');
}

/** The pages with the titles that the site's own `title` function gives them, if it has one. */
export async function withOwnTitles(
  context: RenderContext,
  settings: ViennaSettings,
  pages: ClassicPage[],
): Promise<ClassicPage[]> {
  if (!overrides(settings, 'title') || pages.length === 0) return pages;
  const calls = pages.map(
    ({ source }) => `FILE=${quote(source)}; file=$FILE; title "$FILE" | tr '\\n' ' '; echo`,
  );
  const titles = (await runScript(context, settings.state, calls.join('\n'), '')).split('\n');
  return pages.map((page, at) => ({ ...page, title: titles[at]?.trim() || page.title }));
}
