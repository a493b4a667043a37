/** What a template may read of its site. Each call is a recorded read, so a page depends only on what it asked for. */

import type { Data, Table } from '../text/data/data.js';

/** A page or a file, as `group:path`. The group is `PAGES`, `FILES` or a collection's name. */
export type PageId = string;

export const PAGES = '<pages>';
export const FILES = '<files>';

export const groupOf = (id: PageId): string => id.slice(0, id.indexOf(':'));

export interface PageQuery {
  group: string;
  /** Keeps only those that have an output, or whose output is HTML. */
  output?: 'any' | 'html';
}

export interface SiteView {
  /** The members of a group, in their reader's order. */
  select(query: PageQuery): Promise<PageId[]>;
  /** A taxonomy's terms within a group, each with its pages, in the order in which they are first used. */
  terms(group: string, taxonomy: string): Promise<[term: string, pages: PageId[]][]>;
  /** A field or a key of the front matter. In a collection, `previous` and `next` are the page's neighbours. */
  field(id: PageId, key: string): Promise<Data>;
  /** All of a page's fields at once, apart from its neighbours. */
  fields(id: PageId): Promise<Table>;
  /** The site's clock, in a pattern of strftime. */
  formatTime(pattern: string, zone: string): Promise<string>;
}
