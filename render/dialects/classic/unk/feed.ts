import { defineRule } from '../../../contract/rule.js';
import { feedChannel, truncateSummary } from '../../../generators/feeds/feed.js';
import { loadFeedItems } from '../../../generators/feeds/items.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { convertLht } from '../../../markup/lht/convert.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { readText } from '../../../text/source-text.js';
import { encodePath } from '../../../text/urls.js';
import type { PageMetadata } from './catalog.js';
import { splitTitle } from './catalog.js';

const summary = defineRule('unk/summary', async (context, source: string) =>
  truncateSummary(htmlToText(convertLht(splitTitle((await readText(context, source)) ?? '').body))),
);

export const feed = defineRule('unk/feed', async (context, pages: PageMetadata[]) => {
  const settings = await loadSharedSettings(context);
  const base = context.baseUrl(settings.baseUrl) as string;
  const entries = pages.map(({ source, name, title, created }) => ({
    title,
    url: base + encodePath(name),
    published: created as number,
    summary: () => context.derive(summary, source),
  }));
  const items = await loadFeedItems(context, entries);
  return writeRss({ ...feedChannel(settings, base, 'rss.xml'), items });
});
