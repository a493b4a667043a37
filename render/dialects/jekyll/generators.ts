/** The files that jekyll-feed, jekyll-sitemap and jekyll-redirect-from make, and `/rss.xml` and source maps. */

import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { writeAtom } from '../../generators/feeds/atom.js';
import { type FeedEntry, loadFeedItems } from '../../generators/feeds/items.js';
import { writeRss } from '../../generators/feeds/rss.js';
import { routeSitemaps } from '../../generators/sitemap.js';
import { loadBaseUrl } from '../../site/config.js';
import { NOT_FOUND, newestFirst, type Page } from '../../site/page.js';
import type { SiteGenerator } from '../../site/reader.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { Time, toInteger, toText, type Value } from '../../templates/liquid/values.js';
import { whenLoaded } from '../../templates/loading.js';
import { groupOf, PAGES, type PageId } from '../../templates/view.js';
import { asList, dig, entriesOf, isTable, readKey } from '../../text/data/data.js';
import { htmlToText } from '../../text/html.js';
import { capitalise } from '../../text/slugify.js';
import { type JekyllLibrary, listRedirectsFrom } from './arrange.js';
import { loadFinishedText, sourceMap } from './content.js';
import type { Entry, JekyllPage } from './describe.js';
import { feedPath } from './plugins/embeds.js';
import { hasSourceMaps, isSass } from './sass.js';
import { digValue, listTexts, textAt, textsAt, valueAt } from './values.js';
import { type JekyllView, openView } from './view.js';

type Routes = Map<string, () => Route>;

interface FeedInput {
  output: string;
  ids: PageId[];
  /** What the feed is about, if not all the posts. */
  subject?: string;
}

const FEED_LENGTH = 10;

export const jekyllFeeds: SiteGenerator<JekyllLibrary> = {
  outputs({ config, collections, listed }) {
    const { values, structure } = config;
    const routes: Routes = new Map();
    const length = toInteger(valueAt(values, 'feed.posts_limit')) || FEED_LENGTH;
    const add = (output: string, documents: JekyllPage[] = [], subject?: string): void => {
      const ids = Array.from(documents.slice(-length).reverse(), ({ id }) => id);
      routes.set(output, () => renderRoute(feed, { output, ids, subject }));
    };

    const posts = collections.get('posts') ?? [];
    const dated = posts.length > 0 ? posts : listed.filter(({ published }) => published);
    if (dated.length > 0) add('rss.xml', dated === posts ? posts : dated.sort(newestFirst).reverse());
    if (!structure.plugins.includes('feed')) return routes;

    add(feedPath(values), posts);
    for (const category of textsAt(values, 'feed.categories')) {
      const members = posts.filter(({ terms }) => terms?.categories?.includes(category));
      add(`feed/${category}.xml`, members, category);
    }
    const wanted = dig(values, 'feed.collections');
    const labels = isTable(wanted) ? entriesOf(wanted).map(([label]) => label) : asList(wanted);
    for (const label of labels.filter((each) => each !== 'posts')) {
      const output = textAt(readKey(wanted, label), 'path') || `feed/${label}.xml`;
      add(output.replace(/^\//, ''), collections.get(label), label);
    }
    return routes;
  },
};

const feed = defineRule('jekyll/feed', async (context, { output, ids, subject }: FeedInput) => {
  const view = await openView(context, undefined, (id, key) => loadFinishedText(context, id, key));
  const { values } = view.config;
  const entries: FeedEntry[] = [];
  for (const id of ids) entries.push(await whenLoaded(() => describeItem(view, id)));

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

function describeItem(view: JekyllView, id: PageId): FeedEntry {
  const { values, settings } = view.config;
  const read = (path: string): Value => digValue(view.page(id), path);
  const updated = read('last_modified_at');
  const author = read('author') ?? valueAt(values, 'author');
  const isShort = read('feed.excerpt_only') ?? valueAt(values, 'feed.excerpt_only') ?? !settings.hasWholeFeed;
  return {
    title: htmlToText(toText(read('title'))),
    url: view.absoluteUrl(toText(read('url'))),
    id: view.absoluteUrl(toText(read('id'))),
    published: (read('date') as Time).ms,
    updated: updated instanceof Time ? updated.ms : undefined,
    authors: listTexts(author instanceof Map ? author.get('name') : author),
    tags: listTexts([read('categories'), read('tags')]),
    summary: async () => whenLoaded(() => htmlToText(toText(read('description') ?? read('excerpt')))),
    html: isShort ? undefined : async () => whenLoaded(() => toText(read('content'))),
  };
}

export const jekyllSitemap: SiteGenerator<JekyllLibrary> = {
  outputs({ config, files, pages }) {
    if (!config.structure.plugins.includes('sitemap')) return new Map();
    const shown = new Map([...files, ...pages].map((each) => [each.output, each as Entry & Partial<Page>]));
    const isListed = ({ output, params, redirectTo }: Entry & Partial<Page>): boolean =>
      /\.(x?html?|pdf)$/.test(output) &&
      output !== NOT_FOUND &&
      valueAt(params, 'sitemap') !== false &&
      !redirectTo;
    const entries = [...shown.values()].filter(isListed).map(({ url, published }) => ({
      url: escapeUri(url.replace(/\/index\.html$/, '/').slice(1)),
      updated: published?.time,
    }));
    return routeSitemaps(entries).set('robots.txt', () => renderRoute(robotsFile, null));
  },
};

const robotsFile = defineRule(
  'jekyll/robots',
  async (context, _: null) => `Sitemap: ${(await loadBaseUrl(context)) ?? '/'}sitemap.xml\n`,
);

export const redirectList: SiteGenerator<JekyllLibrary> = {
  outputs({ config, pages, redirectAt }) {
    const routes: Routes = new Map();
    if (
      !config.structure.plugins.includes('redirect-from') ||
      valueAt(config.values, 'redirect_from.json') === false
    )
      return routes;
    const redirects = pages.flatMap((page) => [
      ...listRedirectsFrom([page], config).filter(({ output }) => redirectAt.has(output)),
      ...(page.redirectTo && page.output ? [{ from: page.url, to: page.redirectTo }] : []),
    ]);
    return routes.set('redirects.json', () => renderRoute(redirectsFile, redirects));
  },
};

const redirectsFile = defineRule(
  'jekyll/redirects',
  async (context, redirects: { from: string; to: string }[]) => {
    const view = await openView(context, undefined, async () => null);
    return JSON.stringify(Object.fromEntries(redirects.map(({ from, to }) => [from, view.absoluteUrl(to)])));
  },
);

export const sourceMaps: SiteGenerator<JekyllLibrary> = {
  outputs({ config, pages }) {
    const sheets = hasSourceMaps(config)
      ? pages.filter(({ id, path }) => groupOf(id) === PAGES && isSass(path))
      : [];
    return new Map(
      sheets.map(({ id, output, source }) => [`${output}.map`, () => renderRoute(sourceMap, id, source)]),
    );
  },
};
