import { defineRule } from '../../../contract/rule.js';
import { feedChannel, truncateSummary } from '../../../generators/feeds/feed.js';
import { writeRss, writeRssItem } from '../../../generators/feeds/rss.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { type ClassicPage, datedPages, feedItems } from '../catalog.js';
import { customItems, sortPages, withOwnTitles } from './listing.js';
import { renderBody } from './page.js';
import { overrides, viennaSettings } from './settings.js';
import { applyTemplate, forPage } from './template.js';

export const feed = defineRule('vienna/feed', async (context, all: ClassicPage[]) => {
  const settings = await context.derive(viennaSettings, null);
  const base = settings.baseUrl as string;
  const dated = datedPages(all);
  const pages = await sortPages(context, settings, [...dated, ...all.filter(({ published }) => !published)]);
  const items = overrides(settings, 'feed_item')
    ? await customItems(context, settings, 'feed_item', pages)
    : (await feedItems(context, await withOwnTitles(context, settings, pages), base, summary))
        .map((item) => `${writeRssItem(item)}\n`)
        .join('');

  const xml = await applyTemplate(context, settings, settings.paths.FEED_TEMPLATE, items);
  if (xml !== undefined) return xml.trimStart();
  const channel = { ...feedChannel(await loadSharedSettings(context), base, 'feed.xml'), items: [] };
  return writeRss(channel, { xml: items.trimEnd(), newest: dated[0]?.published.time });
});

const summary = defineRule('vienna/summary', async (context, source: string) => {
  const body = await renderBody(context, forPage(await context.derive(viennaSettings, null), source), source);
  return truncateSummary(htmlToText(body, { skipTitle: true }));
});
