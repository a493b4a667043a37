import { escapeXml } from '../../text/escape.js';
import { element, xmlDocument } from '../xml.js';
import type { Feed, FeedItem } from './feed.js';
import { lastChange } from './feed.js';

const rfc3339 = (time: number): string => new Date(time).toISOString();
const authorElement = (name: string): string => `<author>${element('name', name)}</author>`;

/** RFC 4287. */
export function writeAtom({ title, description, language, home, self, items }: Feed): string {
  return xmlDocument([
    `<feed xmlns="http://www.w3.org/2005/Atom"${language ? ` xml:lang="${escapeXml(language)}"` : ''}>`,
    element('id', self),
    element('title', title),
    element('subtitle', description),
    element('updated', rfc3339(lastChange(items) ?? 0)),
    `<link href="${escapeXml(home)}"/>`,
    `<link href="${escapeXml(self)}" rel="self"/>`,
    // §4.1.1: an entry that names no author has the feed's.
    authorElement(title),
    items.flatMap(entry),
    '</feed>',
  ]);
}

function entry(item: FeedItem): string[] {
  const {
    title,
    url,
    id = url,
    published,
    updated = published,
    summary,
    html,
    authors = [],
    tags = [],
  } = item;
  return [
    '<entry>',
    element('id', id),
    element('title', title),
    `<link href="${escapeXml(url)}"/>`,
    element('published', rfc3339(published)),
    element('updated', rfc3339(updated)),
    element('summary', summary),
    html ? `<content type="html">${escapeXml(html)}</content>` : [],
    authors.map(authorElement),
    tags.map((tag) => `<category term="${escapeXml(tag)}"/>`),
    '</entry>',
  ].flat();
}
