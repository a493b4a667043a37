import { escapeText, escapeXml } from '../../text/escape.js';
import { element, xmlDocument } from '../xml.js';
import type { Feed, FeedItem } from './feed.js';
import { lastChange } from './feed.js';

const rfc822 = (time: number): string => new Date(time).toUTCString();

/** Writes RSS 2.0. `written` has items that a site's own script made. */
export function writeRss(
  { title, description, language, home, self, items }: Feed,
  written?: { xml: string; newest?: number },
): string {
  const newest = written?.newest ?? lastChange(items);
  const content = items.some(({ html }) => html)
    ? ' xmlns:content="http://purl.org/rss/1.0/modules/content/"'
    : '';
  return xmlDocument([
    `<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/"${content}>`,
    '<channel>',
    element('title', title),
    element('link', home),
    element('description', description),
    element('language', language),
    element('lastBuildDate', newest === undefined ? undefined : rfc822(newest)),
    `<atom:link href="${escapeXml(self)}" rel="self" type="application/rss+xml"/>`,
    written?.xml ?? items.map(writeRssItem),
    '</channel>',
    '</rss>',
  ]);
}

export function writeRssItem(item: FeedItem): string {
  const { title, url, published, summary, html, authors = [], tags = [] } = item;
  return [
    '<item>',
    element('title', title),
    element('link', url),
    `<guid isPermaLink="true">${escapeXml(url)}</guid>`,
    element('pubDate', rfc822(published)),
    // Feed readers treat a description as HTML, so text is escaped once for HTML and once for XML.
    element('description', escapeText(summary)),
    element('content:encoded', html),
    ...authors.map((author) => element('dc:creator', author)),
    ...tags.map((tag) => element('category', tag)),
    '</item>',
  ]
    .flat()
    .join('\n');
}
