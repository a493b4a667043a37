import type { RenderedBody } from '../../markup/markup.js';
import type { SidebarItem } from '../../site/navigation.js';
import type { SettingsFile } from '../../site/settings-file.js';
import type { Dates } from '../../text/data/date-comments.js';
import type { Fields } from '../../text/data/fields.js';
import type { ListingEntry } from './listing-order.js';
import type { PageMetadata } from './page-types.js';

export interface PagerLink {
  name: string;
  label: string;
}

/** Everything that a page takes from the rest of the site. It is part of the page's cache key. */
export interface PageInput {
  name: string;
  /** The source file. Absent for a generated page, such as a listing. */
  source?: string;
  /** A generated page's title, or one that replaces the source's own. */
  title?: string;
  /** The pages that lost their address to another, if any did. */
  moved?: [source: string, name: string][];
  /** This page's tags whose usual folder another tag has. */
  movedTags?: [tag: string, folder: string][];
  /** The text of a generated page. */
  notice?: string;
  entries?: ListingEntry[];
  sidebar?: SidebarItem[];
  previous?: PagerLink;
  next?: PagerLink;
  /** The folder of the feeds that the page links to, if any. */
  feedFolder?: string;
  /** The relative path to the site's root, for a page that is served at another address, as the 404 page is. */
  root?: string;
}

/** A page that is ready for a theme or a layout. */
export interface PageModel extends Pick<PageMetadata, 'title' | 'description' | 'authors' | 'tags'>, Dates {
  input: PageInput;
  settings: SettingsFile;
  values: Fields;
  body: RenderedBody;
  root: string;
  /** Turns a URL from the site's root into a link from this page. */
  linkTo(url: string): string;
}
