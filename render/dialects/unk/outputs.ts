import { defineRule } from '../../engine/dialect.js';
import { blurb, channelOf, type FeedItem } from '../../feeds/feed.js';
import { writeRss } from '../../feeds/rss.js';
import { wordsOf } from '../../markup/html.js';
import { convertLht } from '../../markup/lht/convert.js';
import { readText } from '../../markup/text.js';
import { encodePath } from '../../markup/urls.js';
import { settingsFile } from '../settings-file.js';
import { type Page, splitTitle } from './facts.js';

export const TEMPLATE = 'TM';

export const page = defineRule('unk/page', async (site, source: string) => {
  const text = (await readText(site, source)) ?? '';
  const template = await site.tree.find(TEMPLATE);
  return template ? (await import('./shell.js')).applyTemplate(site, template, source, text) : text;
});

const summary = defineRule('unk/summary', async (site, source: string) =>
  blurb(wordsOf(convertLht(splitTitle((await readText(site, source)) ?? '').body))),
);

export const feed = defineRule('unk/feed', async (site, pages: Page[]) => {
  const settings = await site.derive(settingsFile, null);
  const base = site.baseUrl(settings.baseUrl) as string;
  const items: FeedItem[] = [];
  for (const { source, name, title, created } of pages) {
    items.push({
      title,
      url: base + encodePath(name),
      published: created as number,
      summary: await site.derive(summary, source),
    });
  }
  return writeRss({ ...channelOf(settings, base, 'rss.xml'), items });
});
