/** What a page of the built-in theme takes from the rest of its site. It is the page's cache key, so it has no more. */

import { feedFolders } from '../generators/feeds/feeds.js';
import type { Library, Term } from '../site/library.js';
import { backlinksOf } from '../site/link-targets.js';
import type { NavPosition } from '../site/navigation.js';
import type { Page, PageLink } from '../site/page.js';
import { outputUrl, parentFolder } from '../text/urls.js';

export interface PageInput extends Partial<NavPosition> {
  page: Pick<
    Page,
    'source' | 'output' | 'title' | 'description' | 'published' | 'updated' | 'authors' | 'params'
  >;
  terms: Pick<Term, 'title' | 'folder'>[];
  /** The part of a listing that is shown below the page. */
  entries?: PageLink[];
  backlinks?: PageLink[];
  /** The folder of the feeds that the page links to, if the site has any. */
  feedFolder?: string;
  /** As in `BodyInput`. */
  root?: string;
}

/** `labels` name the links to the parts of a listing before and after this one. */
export function describeInput(
  page: Page,
  library: Library,
  labels: { previous: string; next: string },
  root?: string,
): PageInput {
  const { source, output, title, description, published, updated, authors, params } = page;
  const listing = library.listingAt.get(output);
  const backlinks = backlinksOf(library).get(page);
  const folders = [parentFolder(listing?.first ?? ''), ''];
  return {
    page: { source, output, title, description, published, updated, authors, params },
    terms: library.termsOf(page),
    entries: listing?.entries().map(toLink),
    backlinks: backlinks && Array.from(backlinks, toLink),
    feedFolder: folders.find((folder) => feedFolders(library).has(folder)),
    root,
    ...(listing?.previous && { previous: { title: labels.previous, url: outputUrl(listing.previous) } }),
    ...(listing?.next && { next: { title: labels.next, url: outputUrl(listing.next) } }),
  };
}

const toLink = ({ output, title, description, published }: PageLink): PageLink => ({
  output,
  title,
  description,
  published,
});
