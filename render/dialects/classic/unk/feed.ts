import { defineRule } from '../../../contract/rule.js';
import type { FeedItem } from '../../../generators/feeds/feed.js';
import { feedChannel, truncateSummary } from '../../../generators/feeds/feed.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { convertLht } from '../../../markup/lht/convert.js';
import { settingsFile } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { readText } from '../../../text/source-text.js';
import { encodePath } from '../../../text/urls.js';
import type { PageMetadata } from './catalog.js';
import { splitTitle } from './catalog.js';

const summary = defineRule('unk/summary', async (context, source: string) =>
  truncateSummary(htmlToText(convertLht(splitTitle((await readText(context, source)) ?? '').body))),
);

export const feed = defineRule('unk/feed', async (context, pages: PageMetadata[]) => {
  const settings = await context.derive(settingsFile, null);
  const base = context.baseUrl(settings.baseUrl) as string;
  const items: FeedItem[] = [];
  for (const { source, name, title, created } of pages) {
    items.push({
      title,
      url: base + encodePath(name),
      published: created as number,
      summary: await context.derive(summary, source),
    });
  }
  return writeRss({ ...feedChannel(settings, base, 'rss.xml'), items });
});
