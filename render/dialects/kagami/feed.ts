import { defineRule, type Site } from '../../engine/dialect.js';
import { blurb, type FeedItem } from '../../feeds/feed.js';
import { writeRss } from '../../feeds/rss.js';
import { wordsOf } from '../../markup/html.js';
import { openingOf } from '../../markup/markdown/opening.js';
import { encodePath, isWebUrl } from '../../markup/urls.js';
import { settingsFile } from '../settings-file.js';
import { type DatedPage, outputOf } from './facts.js';
import { expandMacros, macro } from './macros.js';
import { openPage } from './page.js';

export async function baseUrlOf(site: Site): Promise<string | undefined> {
  const own = await site.derive(macro, 'SITE_HOSTNAME');
  return site.baseUrl(isWebUrl(own) ? own : (await site.derive(settingsFile, null)).baseUrl);
}

const summary = defineRule('kagami/summary', async (site, source: string) => {
  const { html, lookUp } = await openPage(site, source, '.', openingOf);
  return blurb(wordsOf(await expandMacros(html, lookUp), { skipTitle: true }));
});

export const feed = defineRule('kagami/feed', async (site, pages: DatedPage[]) => {
  const base = (await baseUrlOf(site)) as string;
  const items: FeedItem[] = [];
  for (const { source, title, created, updated } of pages) {
    const url = base + encodePath(outputOf(source));
    items.push({ title, url, published: updated ?? created, summary: await site.derive(summary, source) });
  }
  // These two are written into pages too, so they are HTML.
  const title = wordsOf(await site.derive(macro, 'SITE_TITLE')) || new URL(base).host;
  const description = wordsOf(await site.derive(macro, 'SITE_DESCRIPTION')) || title;
  items.sort((a, b) => b.published - a.published);
  return writeRss({ title, description, home: base.slice(0, -1), self: `${base}rss.xml`, items });
});
