import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { truncateSummary } from '../../../generators/feeds/feed.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { htmlToText } from '../../../text/html.js';
import { isWebUrl } from '../../../text/urls.js';
import { type ClassicPage, feedItems } from '../catalog.js';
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

export const feed = defineRule('kagami/feed', async (context, pages: ClassicPage[]) => {
  const base = (await kagamiBaseUrl(context)) as string;
  const items = await feedItems(context, pages, base, summary);
  // These macros are also written into pages, so they hold HTML, and the feed needs text.
  const title = htmlToText(await context.derive(macro, 'SITE_TITLE')) || new URL(base).host;
  const description = htmlToText(await context.derive(macro, 'SITE_DESCRIPTION')) || title;
  items.sort((a, b) => b.published - a.published);
  return writeRss({ title, description, home: base.slice(0, -1), self: `${base}rss.xml`, items });
});
