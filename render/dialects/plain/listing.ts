/** A plain site's listings: one for each folder and each tag, and the pages of their feeds. */
import { posix } from 'node:path';
import { once } from '../../../common/once.js';
import { parentFolder } from '../../text/urls.js';
import type { Group, ListingEntry } from './listing-order.js';
import { compareEntries } from './listing-order.js';
import type { Page } from './page-types.js';
import { canMove, groupByTag, separateTags, TAGS_FOLDER } from './tags.js';

const INDEX_PAGE_SIZE = 50;

/** A sorted list of pages. It is served in numbered parts, or as a feed. */
export interface Listing<Item extends ListingEntry = ListingEntry> extends Omit<Group, 'entries'> {
  size: number;
  /** The entries in order. They are sorted on the first call. */
  sorted(): Item[];
}

function toListing<Item extends ListingEntry>({ entries, subfolders, ...group }: Group<Item>): Listing<Item> {
  // In a listing of several parts, subfolders go first, where a reader will find them.
  const rank = ({ name }: Item): number =>
    entries.length > INDEX_PAGE_SIZE && subfolders?.has(name) ? 0 : 1;
  return {
    ...group,
    size: entries.length,
    sorted: once(() => entries.toSorted((a, b) => rank(a) - rank(b) || compareEntries(a, b))),
  };
}

export interface ListingPart {
  listing: Listing;
  part: number;
}

/** All listings of a site. Each kind takes a pass over all pages, so it is built on first use. */
export class Listings {
  readonly #pages: Page[];
  readonly #folderParts: () => Map<string, ListingPart>;
  readonly #movedTags = once(() => separateTags(this.#pages));
  readonly #tags = once(() => groupByTag(this.#pages, this.#movedTags()));
  readonly #tagParts = once(() => partsByName([...tagListGroup(this.#tags()), ...this.#tags()]));
  readonly #siteFeed = once(() => feedsByFolder([{ folder: '', entries: this.#pages }]));
  readonly #tagFeeds = once(() => feedsByFolder(this.#tags()));

  constructor(pages: Page[], hasPageAt: (name: string) => boolean) {
    this.#pages = pages;
    this.#folderParts = once(() => partsByName(groupByFolder(pages, hasPageAt)));
  }

  /** Every part of every listing, by output name. A folder wins over a tag with the same name. */
  parts(): Map<string, ListingPart> {
    return new Map([...this.#tagParts(), ...this.#folderParts()]);
  }

  partAt(name: string): ListingPart | undefined {
    return (
      this.#folderParts().get(name) ?? (name.startsWith(TAGS_FOLDER) ? this.#tagParts().get(name) : undefined)
    );
  }

  /** Those of `tags` that are not in their usual folder, each with the one that it is in. */
  findMovedTags(tags: string[]): [tag: string, folder: string][] {
    return tags.filter(canMove).flatMap((tag) => {
      const folder = this.#movedTags().get(tag);
      return folder ? [[tag, folder] as [string, string]] : [];
    });
  }

  /** The folders that have feeds: the root and each tag's folder, if they have dated pages. */
  feedFolders(): string[] {
    return [...this.#siteFeed().keys(), ...this.#tagFeeds().keys()];
  }

  feedAt(folder: string): Listing<Page> | undefined {
    if (folder === '') return this.#siteFeed().get(folder);
    return folder.startsWith(TAGS_FOLDER) ? this.#tagFeeds().get(folder) : undefined;
  }
}

export const partName = ({ folder }: Pick<Listing, 'folder'>, part: number): string =>
  part === 1 ? `${folder}index.html` : `${folder}page/${part}/index.html`;

export const countParts = ({ size }: Listing): number => Math.max(1, Math.ceil(size / INDEX_PAGE_SIZE));

export const partEntries = ({ sorted }: Listing, part: number): ListingEntry[] =>
  sorted().slice((part - 1) * INDEX_PAGE_SIZE, part * INDEX_PAGE_SIZE);

/** Maps output names to parts. A real folder called `page/2` wins over its parent's second part. */
function partsByName(groups: Group[]): Map<string, ListingPart> {
  const parts = new Map<string, ListingPart>();
  for (const group of groups.toSorted((a, b) => a.folder.length - b.folder.length)) {
    const listing = toListing(group);
    for (let part = 1; part <= countParts(listing); part++)
      parts.set(partName(listing, part), { listing, part });
  }
  return parts;
}

function feedsByFolder(groups: Group<Page>[]): Map<string, Listing<Page>> {
  const feeds = new Map<string, Listing<Page>>();
  for (const group of groups) {
    const dated = group.entries.filter(({ created }) => created !== undefined);
    if (dated.length > 0) feeds.set(group.folder, toListing({ ...group, entries: dated }));
  }
  return feeds;
}

/** One group for each folder with pages in or below it: its pages, and a link to each subfolder. */
function groupByFolder(pages: Page[], hasPageAt: (name: string) => boolean): Group[] {
  const groups = new Map<string, Group>([['', { folder: '', entries: [] }]]);
  const folderAbove = (folder: string): string => parentFolder(folder.slice(0, -1));
  const getGroup = (folder: string): Group => {
    let group = groups.get(folder);
    if (!group) {
      group = { folder, title: posix.basename(folder), entries: [] };
      groups.set(folder, group);
      getGroup(folderAbove(folder));
    }
    return group;
  };

  for (const page of pages) {
    const { folder } = page;
    if (page.name === 'index.html') continue;
    // A folder's own page is listed in the parent folder.
    const isOwnPage = page.name === `${folder}index.html` || page.isIndex;
    getGroup(isOwnPage ? folderAbove(folder) : folder).entries.push(page);
  }

  // A home page with nothing but folders on it would hide a blog's posts, so it lists them all.
  const home = getGroup('');
  const listsAll = home.entries.every(({ name }) => groups.has(parentFolder(name)));
  if (listsAll) home.entries = pages.filter(({ name }) => name !== 'index.html');

  for (const group of groups.values()) {
    if (!group.title) continue;
    const [name, parent] = [partName(group, 1), getGroup(folderAbove(group.folder))];
    parent.subfolders = (parent.subfolders ?? new Set<string>()).add(name);
    if (!hasPageAt(name)) parent.entries.push({ name, title: `${group.title}/` });
  }
  return [...groups.values()];
}

function tagListGroup(tags: Group[]): Group[] {
  const entries = tags.map((tag) => ({ name: partName(tag, 1), title: tag.title ?? '' }));
  return entries.length > 0 ? [{ folder: TAGS_FOLDER, title: 'Tags', entries }] : [];
}
