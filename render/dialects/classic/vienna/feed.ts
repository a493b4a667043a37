import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import type { FeedItem } from '../../../generators/feeds/feed.js';
import { feedChannel, truncateSummary } from '../../../generators/feeds/feed.js';
import { loadFeedItems } from '../../../generators/feeds/items.js';
import { writeRss, writeRssItem } from '../../../generators/feeds/rss.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import type { PageMetadata } from './catalog.js';
import { pageUrl } from './catalog.js';
import { customItems, sortPages } from './listing.js';
import { renderBody } from './page.js';
import { overrides, viennaSettings } from './settings.js';
import { applyTemplate, forPage } from './template.js';

export const feed = defineRule('vienna/feed', async (context, all: PageMetadata[]) => {
  const settings = await context.derive(viennaSettings, null);
  const base = settings.baseUrl as string;
  const newestFirst = all.toSorted(
    (a, b) => (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER),
  );
  const pages = await sortPages(context, settings, newestFirst);
  const items = overrides(settings, 'feed_item')
    ? await customItems(context, settings, 'feed_item', pages)
    : (await feedItems(context, pages, base)).map((item) => `${writeRssItem(item)}\n`).join('');

  const xml = await applyTemplate(context, settings, settings.paths.FEED_TEMPLATE, items);
  if (xml !== undefined) return xml.trimStart();
  const channel = { ...feedChannel(await loadSharedSettings(context), base, 'feed.xml'), items: [] };
  return writeRss(channel, { xml: items.trimEnd(), newest: newestFirst[0]?.created });
});

function feedItems(context: RenderContext, pages: PageMetadata[], base: string): Promise<FeedItem[]> {
  const dated = pages.filter(({ created }) => created !== undefined);
  const entries = dated.map(({ source, title, created, description }) => ({
    title,
    url: pageUrl(source, base),
    published: created as number,
    summary: async () => description || context.derive(summary, source),
  }));
  return loadFeedItems(context, entries);
}

const summary = defineRule('vienna/summary', async (context, source: string) => {
  const body = await renderBody(context, forPage(await context.derive(viennaSettings, null), source), source);
  return truncateSummary(htmlToText(body, { skipTitle: true }));
});
