import { defineRule } from '../../../contract/rule.js';
import { feedChannel, truncateSummary } from '../../../generators/feeds/feed.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { convertLht } from '../../../markup/lht/convert.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { readText } from '../../../text/source-text.js';
import { type ClassicPage, feedItems } from '../catalog.js';
import { splitTitle } from './catalog.js';

const summary = defineRule('unk/summary', async (context, source: string) =>
  truncateSummary(htmlToText(convertLht(splitTitle((await readText(context, source)) ?? '').body))),
);

export const feed = defineRule('unk/feed', async (context, pages: ClassicPage[]) => {
  const settings = await loadSharedSettings(context);
  const base = context.baseUrl(settings.baseUrl) as string;
  const items = await feedItems(context, pages, base, summary);
  return writeRss({ ...feedChannel(settings, base, 'rss.xml'), items });
});
