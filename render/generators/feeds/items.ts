/** Fills in the text of a feed's items, for every dialect. */

import type { RenderContext } from '../../contract/rule.js';
import { orEmptyOnUserError } from '../../site/failures.js';
import { rewriteLinks } from '../../text/html.js';
import type { FeedItem } from './feed.js';

/** The share of the limit on an output that whole posts may take, before XML's escapes multiply it. */
const CONTENT_SHARE = 1 / 8;

/** An item whose text has yet to be rendered. */
export interface FeedEntry extends Omit<FeedItem, 'summary' | 'html'> {
  summary(): Promise<string>;
  /** Absent if the feed has only summaries. */
  html?(): Promise<string>;
}

/** A page that cannot be rendered is an item without text, and does not fail the feed. */
export async function loadFeedItems(context: RenderContext, entries: FeedEntry[]): Promise<FeedItem[]> {
  const items: FeedItem[] = [];
  let room = context.limits.outputBytes * CONTENT_SHARE;
  for (const entry of entries) {
    context.renewTime();
    const summary = await orEmptyOnUserError(context, entry.summary());
    const html = entry.html && room > 0 ? await orEmptyOnUserError(context, entry.html()) : '';
    room -= html.length;
    // A feed reader shows the text somewhere else, so its links must be absolute.
    const absolute = (href: string): string =>
      URL.canParse(href, entry.url) ? new URL(href, entry.url).href : href;
    items.push({
      ...entry,
      summary,
      html: html && room >= 0 ? await rewriteLinks(html, absolute) : undefined,
    });
  }
  return items;
}
