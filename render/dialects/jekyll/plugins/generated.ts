/** The files that jekyll-feed, jekyll-sitemap and jekyll-redirect-from make, and `/rss.xml` and source maps. */

import { type Route, renderRoute } from '../../../contract/dialect.js';
import { defineRule } from '../../../contract/rule.js';
import { writeAtom } from '../../../generators/feeds/atom.js';
import type { FeedItem } from '../../../generators/feeds/feed.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { SITEMAP_LENGTH, writeSitemap } from '../../../generators/sitemap-xml.js';
import { orEmptyOnUserError } from '../../../site/failures.js';
import { asHash, Time, toInteger, toText, type Value } from '../../../templates/liquid/values.js';
import { whenLoaded } from '../../../templates/loading.js';
import { htmlToText, rewriteLinks } from '../../../text/html.js';
import { capitalise } from '../../common/manual/terms.js';
import type { JekyllCatalog } from '../catalog.js';
import { loadFinishedText, sourceMap } from '../content.js';
import { type Entry, readField } from '../entry.js';
import { hasSourceMaps, isSass } from '../sass.js';
import type { JekyllSettings } from '../settings.js';
import { dig, listTexts, restore, restoreShared } from '../stored.js';
import { openView } from '../templates.js';
import { feedPath } from './embeds.js';

interface FeedInput {
  file: string;
  ids: string[];
  /** What the feed is about, if not all the posts. */
  subject?: string;
}

const FEED_LENGTH = 10;

const feed = defineRule('jekyll/feed', async (context, { file, ids, subject }: FeedInput) => {
  const view = await openView(context, undefined, (id, key) =>
    orEmptyOnUserError(
      context,
      loadFinishedText(context, id, key).then((text) => text ?? ''),
    ),
  );
  const setting = (path: string): string | undefined => toText(dig(view.config, path)) || undefined;
  const items: FeedItem[] = [];
  for (const id of ids) {
    const item = await whenLoaded((): FeedItem => {
      const read = (path: string): Value => dig(view.entry(id), path);
      const [date, updated, author] = [
        read('date') as Time,
        read('last_modified_at'),
        read('author') ?? view.config.get('author'),
      ];
      const isShort = read('feed.excerpt_only') ?? dig(view.config, 'feed.excerpt_only');
      return {
        title: htmlToText(toText(read('title'))),
        url: view.absoluteUrl(toText(read('url'))),
        id: view.absoluteUrl(toText(read('id'))),
        published: date.ms,
        updated: updated instanceof Time ? updated.ms : undefined,
        summary: htmlToText(toText(read('description') ?? read('excerpt'))),
        html: isShort ? undefined : toText(read('content')),
        authors: listTexts(author instanceof Map ? author.get('name') : author),
        tags: listTexts([read('categories'), read('tags')]),
      };
    });
    const absolute = (href: string): string =>
      URL.canParse(href, item.url) ? new URL(href, item.url).href : href;
    items.push({ ...item, html: item.html && (await rewriteLinks(item.html, absolute)) });
  }
  const title = [setting('title') ?? setting('name') ?? view.absoluteUrl('/'), subject && capitalise(subject)]
    .filter(Boolean)
    .join(' | ');
  const channel = {
    title,
    description: setting('description') ?? title,
    language: setting('lang'),
    home: view.absoluteUrl('/'),
    self: view.absoluteUrl(file),
    items,
  };
  return file === 'rss.xml' && feedPath(view.config) !== file ? writeRss(channel) : writeAtom(channel);
});

const listing = defineRule(
  'jekyll/listing',
  async (context, { file, urls }: { file: string; urls: [string, (string | number)?][] }) => {
    const view = await openView(context, undefined, async () => null);
    if (file === 'robots.txt') return `Sitemap: ${view.absoluteUrl('sitemap.xml')}\n`;
    if (file === 'redirects.json')
      return JSON.stringify(
        Object.fromEntries(urls.map(([from, to]) => [from, view.absoluteUrl(String(to))])),
      );
    return writeSitemap(
      'urlset',
      urls.map(([url, time]) => ({
        url: view.absoluteUrl(url),
        updated: typeof time === 'number' ? time : undefined,
      })),
    );
  },
);

/** By output name, a function that makes its route. */
export function generatedRoutes(catalog: JekyllCatalog, settings: JekyllSettings): Map<string, () => Route> {
  const [config, { plugins }] = [asHash(restoreShared(settings.config)), settings.structure];
  const routes = new Map<string, () => Route>();
  const length = toInteger(dig(config, 'feed.posts_limit')) || FEED_LENGTH;
  const addFeed = (file: string, label: string, category?: string): void =>
    void routes.set(file, () => {
      const isIn = (entry: Entry): boolean =>
        !category || listTexts(restore(readField(entry, 'categories'))).includes(category);
      const ids = (catalog.collections.get(label) ?? [])
        .filter(isIn)
        .slice(-length)
        .reverse()
        .map(({ id }) => id);
      return renderRoute(feed, { file, ids, subject: category ?? (label === 'posts' ? undefined : label) });
    });
  const addListing = (file: string, list: () => [string, (string | number)?][]): void =>
    void routes.set(file, () => renderRoute(listing, { file, urls: list() }));

  if (catalog.collections.get('posts')?.length) addFeed('rss.xml', 'posts');
  if (plugins.includes('feed')) {
    const collections = dig(config, 'feed.collections');
    addFeed(feedPath(config), 'posts');
    for (const category of listTexts(dig(config, 'feed.categories')))
      addFeed(`feed/${category}.xml`, 'posts', category);
    for (const label of collections instanceof Map ? collections.keys() : listTexts(collections))
      if (label !== 'posts')
        addFeed(toText(dig(collections, `${label}.path`) ?? `feed/${label}.xml`).replace(/^\//, ''), label);
  }
  if (plugins.includes('sitemap')) {
    const isListed = (entry: Entry): boolean =>
      /\.(x?html?|pdf)$/.test(entry.name ?? '') &&
      entry.name !== '404.html' &&
      readField(entry, 'sitemap') !== false &&
      !catalog.redirects.has(entry.name ?? '');
    addListing('sitemap.xml', () =>
      [...catalog.byName.values()]
        .filter(isListed)
        .slice(0, SITEMAP_LENGTH)
        .map(({ url, time }) => [url.replace(/\/index\.html$/, '/'), time]),
    );
    addListing('robots.txt', () => []);
  }
  if (plugins.includes('redirect-from') && dig(config, 'redirect_from.json') !== false)
    addListing('redirects.json', () => Array.from(catalog.redirects.values(), ({ from, to }) => [from, to]));
  for (const { id, name, path, source } of hasSourceMaps(settings) ? catalog.pages : [])
    if (isSass(path)) routes.set(`${name}.map`, () => renderRoute(sourceMap, id, source));
  return routes;
}
