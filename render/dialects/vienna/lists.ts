/** The index and the feed: the pages in order, an item for each, and a template around them. */
import { defineRule, type Site } from '../../engine/dialect.js';
import { channelOf, type FeedItem } from '../../feeds/feed.js';
import { writeRss, writeRssItem } from '../../feeds/rss.js';
import { escapeHtml } from '../../markup/escape.js';
import { quote } from '../../sandbox/shell/quote.js';
import { orNothing } from '../failing.js';
import { settingsFile } from '../settings-file.js';
import { type Config, config, overrides } from './config.js';
import { linkOf, type Page } from './facts.js';
import { summary } from './page.js';
import { applyTemplate, defaultTemplate, runScript } from './templates.js';

export const index = defineRule('vienna/index', async (site, all: Page[]) => {
  const settings = await site.derive(config, null);
  const pages = await sorted(site, settings, all);
  const items = overrides(settings, 'index_item')
    ? await customItems(site, settings, 'index_item', pages)
    : pages
        .map(({ source, title }) => `<li><a href="${linkOf(source)}">${escapeHtml(title)}</a></li>\n`)
        .join('');
  const html = await applyTemplate(site, settings, settings.paths.INDEX_TEMPLATE, items);
  return (
    html ?? defaultTemplate((await site.derive(settingsFile, null)).title ?? 'Index', `<ul>\n${items}</ul>`)
  );
});

export const feed = defineRule('vienna/feed', async (site, all: Page[]) => {
  const settings = await site.derive(config, null);
  const base = settings.baseUrl as string;
  const newestFirst = all.toSorted(
    (a, b) => (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER),
  );
  const pages = await sorted(site, settings, newestFirst);
  const items = overrides(settings, 'feed_item')
    ? await customItems(site, settings, 'feed_item', pages)
    : (await feedItems(site, pages, base)).map((item) => `${writeRssItem(item)}\n`).join('');

  const xml = await applyTemplate(site, settings, settings.paths.FEED_TEMPLATE, items);
  if (xml !== undefined) return xml.trimStart();
  const channel = { ...channelOf(await site.derive(settingsFile, null), base, 'feed.xml'), items: [] };
  return writeRss(channel, { xml: items.trimEnd(), newest: newestFirst[0]?.created });
});

async function feedItems(site: Site, pages: Page[], base: string): Promise<FeedItem[]> {
  const items: FeedItem[] = [];
  for (const { source, title, created, description } of pages) {
    if (created === undefined) continue;
    const text = description || (await orNothing(site.derive(summary, source)));
    items.push({ title, url: linkOf(source, base), published: created, summary: text });
  }
  return items;
}

/** `sort_items` has the file names both as arguments and as lines of input, and prints those to keep. */
async function sorted(site: Site, settings: Config, pages: Page[]): Promise<Page[]> {
  if (!overrides(settings, 'sort_items') || pages.length === 0) return pages;
  const bySource = new Map(pages.map((page) => [page.source, page]));
  const sources = [...bySource.keys()];
  const output = await runScript(
    site,
    settings.state,
    `sort_items ${sources.map(quote).join(' ')}`,
    `${sources.join('\n')}\n`,
  );
  return output.split('\n').flatMap((line) => bySource.get(line.replace(/^\.\//, '')) ?? []);
}

function customItems(site: Site, { state, baseUrl }: Config, name: string, pages: Page[]): Promise<string> {
  const calls = pages.map(
    ({ source }) =>
      `FILE=${quote(source)}; file=$FILE; LINK=${quote(linkOf(source, baseUrl))}; ${name} "$FILE"`,
  );
  return runScript(site, state, calls.join('\n'), '');
}
