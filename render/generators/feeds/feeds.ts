/** The feeds of a site's dated pages, and of each term's, in three formats. */

import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { loadBody } from '../../site/body.js';
import { type Library, perLibrary, type Term } from '../../site/library.js';
import { newestFirst, type Page } from '../../site/page.js';
import type { BodyInput, SiteGenerator } from '../../site/reader.js';
import type { Settings } from '../../site/settings.js';
import { htmlToText } from '../../text/html.js';
import { findTitleHeading } from '../../text/title-heading.js';
import { encodePath, outputUrl, parentFolder } from '../../text/urls.js';
import { writeAtom } from './atom.js';
import { type Feed, type FeedItem, feedChannel, truncateSummary } from './feed.js';
import { type FeedEntry, loadFeedItems } from './items.js';
import { writeJsonFeed } from './json-feed.js';
import { writeRss } from './rss.js';

const FEED_LENGTH = 50;
const OPENING_LENGTH = 1500;
const MORE = /<!--\s*more\s*-->/i;

export const FEED_FORMATS = [
  { file: 'rss.xml', label: 'RSS', type: 'application/rss+xml', write: (feed: Feed) => writeRss(feed) },
  { file: 'atom.xml', label: 'Atom', type: 'application/atom+xml', write: writeAtom },
  { file: 'feed.json', label: 'JSON Feed', type: 'application/feed+json', write: writeJsonFeed },
];

interface FeedInput {
  output: string;
  /** An index into `FEED_FORMATS`. */
  format: number;
  site: Pick<Settings, 'title' | 'description' | 'language' | 'baseUrl' | 'hasWholeFeed'>;
  /** The term's name, or empty for the whole site's feed. */
  term: string;
  pages: (BodyInput & Omit<FeedItem, 'url' | 'summary'> & { description?: string })[];
}

/** `rssAliases` are more names for each `rss.xml`, such as Hugo's `index.xml`. */
export const feeds = (...rssAliases: string[]): SiteGenerator => ({
  needsBaseUrl: true,
  outputs(library) {
    const files = [
      ...FEED_FORMATS.map(({ file }, format) => ({ file, format })),
      ...rssAliases.map((file) => ({ file, format: 0 })),
    ];
    const { title, description, language, baseUrl, hasWholeFeed } = library.config.settings;
    const site = { title, description, language, baseUrl, hasWholeFeed };
    const routes = new Map<string, () => Route>();
    for (const [folder, { title: term, pages }] of feedFolders(library)) {
      for (const { file, format } of files) {
        const output = folder + file;
        routes.set(output, () => renderRoute(feed, { output, format, site, term, pages: newest(pages) }));
      }
    }
    return routes;
  },
});

/** The folders that have feeds: the root and each term's, if they have dated pages. */
export const feedFolders = perLibrary(({ config, listed, terms }: Library): Map<string, Term> => {
  if (config.settings.hasFeeds === false) return new Map();
  const all = [...terms.values()].flatMap((bySpelling) => [...bySpelling.values()]);
  const groups = [{ folder: '', title: '', pages: listed }, ...all];
  const dated = groups.filter(({ pages }) => pages.some(({ published }) => published));
  return new Map(dated.map((group) => [group.folder, group]));
});

const newest = (pages: Page[]): FeedInput['pages'] =>
  pages
    .filter(({ published }) => published)
    .sort(newestFirst)
    .slice(0, FEED_LENGTH)
    .map(({ source, output, title, description, published, updated, authors, terms }) => ({
      source: source as string,
      output,
      title,
      description,
      published: published?.time as number,
      updated: updated?.time,
      authors,
      tags: [...new Set(Object.values(terms ?? {}).flat())],
    }));

const feed = defineRule('site/feed', async (context, { output, format, site, term, pages }: FeedInput) => {
  const base = context.baseUrl(site.baseUrl) as string;
  const isWhole = !term && site.hasWholeFeed !== false;
  const entries = pages.map(
    ({ source, output, description, ...page }): FeedEntry => ({
      ...page,
      url: base + outputUrl(output),
      summary: async () => description ?? context.derive(summary, { source, output }),
      html: isWhole ? () => loadText(context, { source, output }) : undefined,
    }),
  );
  const channel = feedChannel(site, base, encodePath(output));
  const ofTerm = term && {
    title: `${term} · ${channel.title}`,
    home: base + encodePath(parentFolder(output)),
  };
  return (
    FEED_FORMATS[format]?.write({ ...channel, ...ofTerm, items: await loadFeedItems(context, entries) }) ?? ''
  );
});

/** A page's opening words, up to any `<!--more-->`. */
const summary = defineRule('site/summary', async (context, page: BodyInput) => {
  const [teaser = ''] = (await loadText(context, page)).split(MORE, 1);
  // Parsing a whole page for its first words is slow, and its opening usually has enough of them.
  const opening = htmlToText(teaser.slice(0, Math.max(0, teaser.indexOf('</p>', OPENING_LENGTH))));
  if (truncateSummary(opening) !== opening) return truncateSummary(opening);
  return truncateSummary(htmlToText(teaser) || htmlToText(teaser, { withAlt: true }));
});

/** A body without the heading that opens it, since an item has a title of its own. */
async function loadText(context: RenderContext, page: BodyInput): Promise<string> {
  const { html } = await loadBody(context, page);
  const heading = findTitleHeading(html);
  return heading?.opensPage ? html.slice(0, heading.start) + html.slice(heading.end).trimStart() : html;
}
