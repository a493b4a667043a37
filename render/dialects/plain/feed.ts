import { defineRule } from '../../contract/rule.js';
import { type FeedItem, feedChannel, truncateSummary } from '../../feeds/feed.js';
import { markupFor } from '../../markup/registry.js';
import { htmlToText } from '../../text/html.js';
import { encodePath, outputUrl } from '../../text/urls.js';
import { orEmptyOnUserError } from '../common/failures.js';
import { settingsFile } from '../common/settings-file.js';
import { FEED_FORMATS, type FeedFile } from './feed-formats.js';
import type { Listing } from './listing.js';
import type { Page } from './metadata.js';
import { bodyOptions, readPage } from './page.js';

const FEED_LENGTH = 50;

export interface FeedInput {
  folder: string;
  file: FeedFile;
  /** The tag's name, for a tag's feed. */
  title?: string;
  pages: Pick<
    Page,
    'source' | 'name' | 'title' | 'description' | 'created' | 'updated' | 'authors' | 'tags'
  >[];
}

export function feedInput({ folder, title, sorted }: Listing<Page>, file: FeedFile): FeedInput {
  return {
    folder,
    file,
    title,
    pages: sorted()
      .slice(0, FEED_LENGTH)
      .map(({ source, name, title, description, created, updated, authors, tags }) => ({
        source,
        name,
        title,
        description,
        created,
        updated,
        authors,
        tags,
      })),
  };
}

const summary = defineRule('plain/summary', async (context, source: string) => {
  const { body } = await readPage(context, source);
  const { html } = await (await markupFor(source)).render(context, body, {
    ...bodyOptions(await context.derive(settingsFile, null)),
    isSummary: true,
  });
  return truncateSummary(htmlToText(html, { skipTitle: true }));
});

export const feed = defineRule('plain/feed', async (context, { folder, file, title, pages }: FeedInput) => {
  const settings = await context.derive(settingsFile, null);
  const base = context.baseUrl(settings.baseUrl) as string;
  const items: FeedItem[] = [];
  for (const { created, description, source, ...page } of pages) {
    const text = description ?? (await orEmptyOnUserError(context.derive(summary, source)));
    items.push({ ...page, url: base + outputUrl(page.name), published: created as number, summary: text });
  }
  const channel = feedChannel(settings, base, encodePath(folder + file));
  const ofTag = title && { title: `${title} · ${channel.title}`, home: base + encodePath(folder) };
  return FEED_FORMATS[file].write({ ...channel, ...ofTag, items });
});
