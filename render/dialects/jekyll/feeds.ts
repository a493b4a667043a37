/** The feeds that jekyll-feed makes, and `/rss.xml`. */

import { renderRoute } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { writeAtom } from '../../generators/feeds/atom.js';
import { type FeedEntry, loadFeedItems } from '../../generators/feeds/items.js';
import { writeRss } from '../../generators/feeds/rss.js';
import type { SiteGenerator } from '../../site/reader.js';
import { Time, toInteger, toText, type Value } from '../../templates/liquid/values.js';
import { whenLoaded } from '../../templates/loading.js';
import type { PageId } from '../../templates/view.js';
import { asList, dig, entriesOf, isTable, readKey } from '../../text/data/data.js';
import { htmlToText } from '../../text/html.js';
import { capitalise } from '../../text/slugify.js';
import type { JekyllLibrary } from './arrange.js';
import { loadFinishedText } from './content.js';
import type { JekyllPage } from './entry.js';
import { feedPath } from './plugins/embeds.js';
import { digValue, listTexts, readStatedDate, textAt, textsAt, valueAt } from './values.js';
import { type JekyllView, openView } from './view.js';

interface Feed {
  output: string;
  /** Oldest first. */
  pages: JekyllPage[];
  /** What the feed is about, if not all the posts. */
  subject?: string;
}

interface FeedInput extends Omit<Feed, 'pages'> {
  items: Item[];
}

/** A document with no date has no time, and takes the site's. */
interface Item {
  id: PageId;
  time?: number;
}

const FEED_LENGTH = 10;

export const jekyllFeeds: SiteGenerator<JekyllLibrary> = {
  outputs(library) {
    const { values, structure } = library.config;
    const length = toInteger(valueAt(values, 'feed.posts_limit')) || FEED_LENGTH;
    const feeds = structure.plugins.includes('feed')
      ? [...listRssFeed(library), ...listCollectionFeeds(library), ...listTagFeeds(library)]
      : listRssFeed(library);
    const toInput = ({ pages, ...rest }: Feed): FeedInput => {
      const newest = pages
        .filter(({ params }) => valueAt(params, 'draft') !== true)
        .slice(-length)
        .reverse();
      return { ...rest, items: newest.map((page) => ({ id: page.id, time: timeOf(page, library) })) };
    };
    return new Map(feeds.map((each) => [each.output, () => renderRoute(feed, toInput(each))]));
  },
};

const timeOf = ({ published, params }: JekyllPage, { config }: JekyllLibrary): number | undefined =>
  published?.time ?? readStatedDate(params, config.structure.timeZone)?.ms;

/** A site with no posts has its other dated pages in `/rss.xml`. */
function listRssFeed(library: JekyllLibrary): Feed[] {
  const posts = library.collections.get('posts') ?? [];
  if (posts.length > 0) return [{ output: 'rss.xml', pages: posts }];
  const dated = library.listed
    .map((page) => ({ page, time: timeOf(page, library) ?? Number.NaN }))
    .filter(({ time }) => !Number.isNaN(time))
    .sort((a, b) => a.time - b.time);
  return dated.length > 0 ? [{ output: 'rss.xml', pages: dated.map(({ page }) => page) }] : [];
}

/** The posts and each collection under `feed.collections` have a feed, and so has each category that they name. */
function listCollectionFeeds({ config: { values }, collections }: JekyllLibrary): Feed[] {
  const wanted = dig(values, 'feed.collections');
  const labels = isTable(wanted) ? entriesOf(wanted).map(([label]) => label) : asList(wanted);
  return [...new Set(['posts', ...labels])].flatMap((label) => {
    const isPosts = label === 'posts';
    const settings = readKey(wanted, label);
    const pages = collections.get(label) ?? [];
    const stem = isPosts ? 'feed' : `feed/${label}`;
    const output = isPosts ? feedPath(values) : textAt(settings, 'path').replace(/^\//, '') || `${stem}.xml`;
    const categories = listTexts(
      valueAt(settings, 'categories') ?? (isPosts ? valueAt(values, 'feed.categories') : null),
    );
    const ofCategories = categories.map((category) => ({
      output: `${stem}/${category}.xml`,
      pages: pages.filter(({ terms }) => terms?.categories?.includes(category)),
      subject: category,
    }));
    return [{ output, pages, subject: isPosts ? undefined : label }, ...ofCategories];
  });
}

/** With `feed.tags`, each tag that is one ASCII word has a feed. */
function listTagFeeds({ config: { values }, collections }: JekyllLibrary): Feed[] {
  if (!valueAt(values, 'feed.tags')) return [];
  const posts = collections.get('posts') ?? [];
  const tags = listTexts(
    valueAt(values, 'feed.tags.only') ?? posts.flatMap(({ terms }) => terms?.tags ?? []),
  );
  const except = textsAt(values, 'feed.tags.except');
  const prefix = (textAt(values, 'feed.tags.path') || 'feed/by_tag/').replace(/^\//, '');
  return [...new Set(tags)]
    .filter((tag) => /^\w+$/.test(tag) && !except.includes(tag))
    .map((tag) => ({
      output: `${prefix}${tag}.xml`,
      pages: posts.filter(({ terms }) => terms?.tags?.includes(tag)),
      subject: tag,
    }));
}

const feed = defineRule('jekyll/feed', async (context, { output, items, subject }: FeedInput) => {
  const view = await openView(context, undefined, (id, key) => loadFinishedText(context, id, key));
  const { values } = view.config;
  const entries: FeedEntry[] = [];
  for (const item of items) entries.push(await whenLoaded(() => describeItem(view, item)));

  const siteTitle = textAt(values, 'title') || textAt(values, 'name') || view.absoluteUrl('/');
  const title = subject ? `${siteTitle} | ${capitalise(subject)}` : siteTitle;
  const channel = {
    title,
    description: textAt(values, 'description') || title,
    language: textAt(values, 'lang') || undefined,
    home: view.absoluteUrl('/'),
    self: view.absoluteUrl(output),
    items: await loadFeedItems(context, entries),
  };
  return output === 'rss.xml' && feedPath(values) !== output ? writeRss(channel) : writeAtom(channel);
});

function describeItem(view: JekyllView, { id, time }: Item): FeedEntry {
  const { values, settings } = view.config;
  const read = (path: string): Value => digValue(view.page(id), path);
  const updated = read('last_modified_at');
  const author = read('author') ?? valueAt(values, 'author');
  const isShort = read('feed.excerpt_only') ?? valueAt(values, 'feed.excerpt_only') ?? !settings.hasWholeFeed;
  return {
    title: htmlToText(toText(read('title'))),
    url: view.absoluteUrl(toText(read('url'))),
    id: view.absoluteUrl(toText(read('id') ?? read('url'))),
    published: time ?? view.now.ms,
    updated: updated instanceof Time ? updated.ms : undefined,
    authors: listTexts(author instanceof Map ? author.get('name') : author),
    tags: listTexts([read('categories'), read('tags')]),
    summary: async () => whenLoaded(() => htmlToText(toText(read('description') ?? read('excerpt')))),
    html: isShort ? undefined : async () => whenLoaded(() => toText(read('content'))),
  };
}
