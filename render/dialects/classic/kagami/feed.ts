import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { type FeedItem, truncateSummary } from '../../../generators/feeds/feed.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { cutForSummary } from '../../../markup/markdown/opening.js';
import { settingsFile } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { encodePath, isWebUrl } from '../../../text/urls.js';
import { type DatedPage, outputName } from './catalog.js';
import { openPage } from './page.js';
import { macro } from './settings.js';
import { expandMacros } from './template.js';

export async function kagamiBaseUrl(context: RenderContext): Promise<string | undefined> {
  const own = await context.derive(macro, 'SITE_HOSTNAME');
  return context.baseUrl(isWebUrl(own) ? own : (await context.derive(settingsFile, null)).baseUrl);
}

const summary = defineRule('kagami/summary', async (context, source: string) => {
  const { html, lookUp } = await openPage(context, source, '.', cutForSummary);
  return truncateSummary(htmlToText(await expandMacros(html, lookUp), { skipTitle: true }));
});

export const feed = defineRule('kagami/feed', async (context, pages: DatedPage[]) => {
  const base = (await kagamiBaseUrl(context)) as string;
  const items: FeedItem[] = [];
  for (const { source, title, created, updated } of pages) {
    const url = base + encodePath(outputName(source));
    items.push({ title, url, published: updated ?? created, summary: await context.derive(summary, source) });
  }
  // These macros are also written into pages, so they hold HTML, and the feed needs text.
  const title = htmlToText(await context.derive(macro, 'SITE_TITLE')) || new URL(base).host;
  const description = htmlToText(await context.derive(macro, 'SITE_DESCRIPTION')) || title;
  items.sort((a, b) => b.published - a.published);
  return writeRss({ title, description, home: base.slice(0, -1), self: `${base}rss.xml`, items });
});
