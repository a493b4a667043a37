/** The pages and files of a site, in every dialect. They are JSON, and are known without rendering anything. */

import { once } from '../../common/once.js';
import type { Diagnostic, SourceLocation } from '../../common/problem.js';
import type { Table } from '../text/data/data.js';
import type { PageDate } from '../text/data/dates.js';

/** What pages and static files have in common. */
export interface Resource {
  source?: string;
  /** Its path in an export, such as `notes/a/index.html`. Empty if only templates can see it. */
  output: string;
  /** True if it gives way to anything else that has its output or its id. */
  isStandIn?: boolean;
  /** What templates know it by, as `group:path`. By default the group is `PAGES` or `FILES`, and the path is its source. */
  id?: string;
  /** The front matter, typed and as written. */
  params?: Table;
  /** What its own tool gives templates beside the front matter. By default, those are the fields of `Page`. */
  fields?: Table;
}

export interface StaticFile extends Resource {
  source: string;
  /** True if it is served as plain text, whatever its extension says. */
  isSourceText?: boolean;
  /** True if it is published only when something that is published links to it. */
  needsMention?: boolean;
  /** The source of a page, with which it stays back. */
  owner?: string;
}

/** A page without a source is generated, as a folder's listing is. */
export interface Page extends Resource {
  title: string;
  description?: string;
  published?: PageDate;
  updated?: PageDate;
  authors?: string[];
  /** By taxonomy, such as `tags`, the page's terms. */
  terms?: Record<string, string[]>;
  /** Its place among pages of the same date, or of none. The lightest comes first. */
  weight?: number;
  /** The outputs that redirect to it. */
  aliases?: string[];
  /** A URL, or an encoded path from the site's root, to which its own address redirects. */
  redirectTo?: string;
  /** Why it cannot be rendered. */
  error?: Diagnostic;

  /** True if its author keeps it back, as a draft is. */
  isWithheld?: boolean;
  /**
   * Why lazypress cannot tell whether its tool would publish it. It is then kept back, with this warning.
   * If the cause is in another file, `location` names that, and the message says what stays back.
   */
  doubt?: { message: string; location?: SourceLocation };
  /** The time before which it is kept back. */
  notBefore?: number;
  /** The time from which it is kept back. */
  expires?: number;
  /** What leaves it out, though it is served. A page that no listing has is in no feed, sitemap or search either. */
  leftOutOf?: ('listings' | 'search' | 'sitemap')[];
  /** True if the files in its source's folder move with it, and stay back with it. */
  isBundle?: boolean;
  /** The folders whose files stay back with it, unless something that is published links to them. */
  attachmentFolders?: string[];

  /** True if its front matter chose its address, which then wins over one that comes from a file's name. */
  statesAddress?: boolean;
  /** Where it goes if another page wins its address. */
  fallbackOutput?: string;

  /** Other names by which wikilinks know it. */
  nicknames?: string[];
  /** What it links to, by name as wikilinks do, and by path. A reader gives these only if it needs them. */
  linkedNames?: string[];
  linkedPaths?: string[];
}

/** What a listing, a pager or a backlink shows of a page. */
export type PageLink = Pick<Page, 'output' | 'title' | 'description' | 'published' | 'weight'>;

export const NOT_FOUND = '404.html';
export const HOME = 'index.html';

const collator = once(() => new Intl.Collator('en', { numeric: true }));

export const byTitle = (a: { title: string }, b: { title: string }): number =>
  collator().compare(a.title, b.title);

export const byWeight = (a: { weight?: number }, b: { weight?: number }): number =>
  (a.weight ?? Number.MAX_SAFE_INTEGER) - (b.weight ?? Number.MAX_SAFE_INTEGER);

/** Undated pages come last. Ties go by weight, and then by title. */
export function newestFirst(a: PageLink, b: PageLink): number {
  const timeOf = ({ published }: PageLink): number => published?.time ?? Number.MIN_SAFE_INTEGER;
  return timeOf(b) - timeOf(a) || byWeight(a, b) || byTitle(a, b) || (a.output < b.output ? -1 : 1);
}
