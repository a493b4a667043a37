/** The lists of a plain site: an index for each folder and each tag, and the pages of their feeds. */
import { posix } from 'node:path';
import { folderOf } from '../../markup/urls.js';
import type { Page } from './catalog.js';
import { tagIndexes } from './tags.js';

const INDEX_PAGE_SIZE = 50;

/** A line of an index. */
export interface Entry {
  name: string;
  title: string;
  created?: number;
  description?: string;
}

/** A list of pages, served in parts from `folder`. */
export interface Index {
  folder: string;
  title?: string;
  entries: Entry[];
}

export interface Listings {
  /** By output. */
  parts: Map<string, { index: Index; part: number }>;
  /** By the folder that they are served in: the root, and each tag's. Their pages are newest first. */
  feeds: Map<string, { title?: string; pages: Page[] }>;
}

export function listingsOf(unsorted: Page[]): Listings {
  const pages = unsorted.toSorted(inIndexOrder);
  const tags = tagIndexes(pages);
  const listings: Listings = { parts: new Map(), feeds: new Map() };
  // Where two claim one address, the later wins.
  for (const index of [...indexOfTags(tags), ...tags, ...folderIndexes(pages)]) {
    for (let part = 1; part <= partsOf(index); part++)
      listings.parts.set(nameOfPart(index, part), { index, part });
  }
  for (const { folder, title, entries } of [{ folder: '', title: undefined, entries: pages }, ...tags]) {
    const dated = entries.filter(({ created }) => created !== undefined);
    if (dated.length > 0) listings.feeds.set(folder, { title, pages: dated });
  }
  return listings;
}

export const nameOfPart = ({ folder }: Index, part: number): string =>
  part === 1 ? `${folder}index.html` : `${folder}page/${part}/index.html`;

export const partsOf = ({ entries }: Index): number =>
  Math.max(1, Math.ceil(entries.length / INDEX_PAGE_SIZE));

export const entriesOfPart = ({ entries }: Index, part: number): Entry[] =>
  entries.slice((part - 1) * INDEX_PAGE_SIZE, part * INDEX_PAGE_SIZE);

/** One index for each folder with pages in or below it: its pages, and the way into its subfolders. */
function folderIndexes(pages: Page[]): Index[] {
  const indexes = new Map<string, Index>([['', { folder: '', entries: [] }]]);
  const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));
  const indexOf = (folder: string): Index => {
    let index = indexes.get(folder);
    if (!index) {
      index = { folder, title: posix.basename(folder), entries: [] };
      indexes.set(folder, index);
      indexOf(parentOf(folder));
    }
    return index;
  };

  for (const page of pages) {
    const { folder } = page;
    if (page.name === 'index.html') continue;
    // A folder's own page is listed with the folder's neighbours.
    const isOwnPage = page.name === `${folder}index.html` || page.isIndex;
    indexOf(isOwnPage ? parentOf(folder) : folder).entries.push(page);
  }

  // A home page with nothing but folders on it would hide a blog's posts, so it lists them all.
  const home = indexOf('');
  const listsAll = home.entries.every(({ name }) => indexes.has(folderOf(name)));
  if (listsAll) home.entries = pages.filter(({ name }) => name !== 'index.html');

  const names = new Set(pages.map(({ name }) => name));
  const extended = new Set<Index>();
  for (const index of indexes.values()) {
    const name = nameOfPart(index, 1);
    if (!index.title || names.has(name)) continue;
    const parent = indexOf(parentOf(index.folder));
    parent.entries.push({ name, title: `${index.title}/` });
    extended.add(parent);
  }
  // The pages are in order already, and a subfolder has no date, so only the undated end needs sorting.
  for (const { entries } of extended) {
    const undated = entries.splice(entries.findIndex(({ created }) => created === undefined));
    for (const entry of undated.sort(inIndexOrder)) entries.push(entry);
  }
  return [...indexes.values()];
}

function indexOfTags(tags: Index[]): Index[] {
  const entries = tags
    .map((tag) => ({ name: nameOfPart(tag, 1), title: tag.title ?? '' }))
    .sort(inIndexOrder);
  return entries.length > 0 ? [{ folder: 'tags/', title: 'Tags', entries }] : [];
}

const collator = new Intl.Collator('en', { numeric: true });

/** Newest first, and then undated pages by title. */
function inIndexOrder(a: Entry, b: Entry): number {
  const byDate = (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER);
  return byDate || collator.compare(a.title, b.title) || (a.name < b.name ? -1 : 1);
}
