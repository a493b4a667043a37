import type { Feed } from './feed.js';

/** JSON Feed 1.1. */
export function writeJsonFeed({ title, description, language, home, self, items }: Feed): string {
  const feed = {
    version: 'https://jsonfeed.org/version/1.1',
    title,
    description,
    language,
    home_page_url: home,
    feed_url: self,
    items: items.map(({ title, url, published, updated, summary, html, authors, tags }) => ({
      id: url,
      url,
      title,
      content_text: summary,
      ...(html && { summary, content_html: html }),
      date_published: new Date(published),
      date_modified: updated === undefined ? undefined : new Date(updated),
      authors: authors?.length ? authors.map((name) => ({ name })) : undefined,
      tags: tags?.length ? tags : undefined,
    })),
  };
  return `${JSON.stringify(feed, null, 2)}\n`;
}
