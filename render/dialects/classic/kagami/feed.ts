import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { truncateSummary } from '../../../generators/feeds/feed.js';
import { loadFeedItems } from '../../../generators/feeds/items.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { encodePath, isWebUrl } from '../../../text/urls.js';
import { type DatedPage, outputName } from './catalog.js';
import { cutForSummary } from './opening.js';
import { openPage } from './page.js';
import { macro } from './settings.js';
import { expandMacros } from './template.js';

export async function kagamiBaseUrl(context: RenderContext): Promise<string | undefined> {
  const own = await context.derive(macro, 'SITE_HOSTNAME');
  return context.baseUrl(isWebUrl(own) ? own : (await loadSharedSettings(context)).baseUrl);
}

const summary = defineRule('kagami/summary', async (context, source: string) => {
  const { html, lookUp } = await openPage(context, source, '.', cutForSummary);
  return truncateSummary(htmlToText(await expandMacros(html, lookUp), { skipTitle: true }));
});

export const feed = defineRule('kagami/feed', async (context, pages: DatedPage[]) => {
  const base = (await kagamiBaseUrl(context)) as string;
  const entries = pages.map(({ source, title, created, updated }) => ({
    title,
    url: base + encodePath(outputName(source)),
    published: updated ?? created,
    summary: () => context.derive(summary, source),
  }));
  const items = await loadFeedItems(context, entries);
  // These macros are also written into pages, so they hold HTML, and the feed needs text.
  const title = htmlToText(await context.derive(macro, 'SITE_TITLE')) || new URL(base).host;
  const description = htmlToText(await context.derive(macro, 'SITE_DESCRIPTION')) || title;
  items.sort((a, b) => b.published - a.published);
  return writeRss({ title, description, home: base.slice(0, -1), self: `${base}rss.xml`, items });
});
