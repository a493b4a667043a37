import { writeAtom } from '../../generators/feeds/atom.js';
import type { Feed } from '../../generators/feeds/feed.js';
import { writeJsonFeed } from '../../generators/feeds/json-feed.js';
import { writeRss } from '../../generators/feeds/rss.js';

/** The feed formats, by file name. The site's root and each tag's folder have all three. */
export const FEED_FORMATS = {
  'rss.xml': { label: 'RSS', type: 'application/rss+xml', write: (feed: Feed): string => writeRss(feed) },
  'atom.xml': { label: 'Atom', type: 'application/atom+xml', write: writeAtom },
  'feed.json': { label: 'JSON Feed', type: 'application/feed+json', write: writeJsonFeed },
};

export type FeedFile = keyof typeof FEED_FORMATS;
