import { defineRule } from '../../engine/dialect.js';
import { blurb, channelOf, type FeedItem } from '../../feeds/feed.js';
import { wordsOf } from '../../markup/html.js';
import { markupFor } from '../../markup/registry.js';
import { encodePath, urlOf } from '../../markup/urls.js';
import { orNothing } from '../failing.js';
import { settingsFile } from '../settings-file.js';
import type { Page } from './catalog.js';
import { FEED_FORMATS, type FeedFile } from './feed-formats.js';
import type { Index } from './listings.js';
import { bodyOptionsOf, readPage } from './page.js';

const FEED_LENGTH = 50;

export interface FeedInput {
  folder: string;
  file: FeedFile;
  /** A tag's name. */
  title?: string;
  pages: Pick<
    Page,
    'source' | 'name' | 'title' | 'description' | 'created' | 'updated' | 'authors' | 'tags'
  >[];
}

export function feedInput({ folder, title, entries }: Index<Page>, file: FeedFile): FeedInput {
  return {
    folder,
    file,
    title,
    pages: entries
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

const summary = defineRule('plain/summary', async (site, source: string) => {
  const { body } = await readPage(site, source);
  const { html } = await (await markupFor(source)).render(site, body, {
    ...bodyOptionsOf(await site.derive(settingsFile, null)),
    bare: true,
  });
  return blurb(wordsOf(html, { skipTitle: true }));
});

export const feed = defineRule('plain/feed', async (site, { folder, file, title, pages }: FeedInput) => {
  const settings = await site.derive(settingsFile, null);
  const base = site.baseUrl(settings.baseUrl) as string;
  const items: FeedItem[] = [];
  for (const { created, description, source, ...page } of pages) {
    const text = description ?? (await orNothing(site.derive(summary, source)));
    items.push({ ...page, url: base + urlOf(page.name), published: created as number, summary: text });
  }
  const channel = channelOf(settings, base, encodePath(folder + file));
  const ofTag = title && { title: `${title} · ${channel.title}`, home: base + encodePath(folder) };
  return FEED_FORMATS[file].write({ ...channel, ...ofTag, items });
});
