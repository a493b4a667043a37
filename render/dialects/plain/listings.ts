/** The lists of a plain site: an index for each folder and each tag, and the pages of their feeds. */
import { posix } from 'node:path';
import { folderOf } from '../../markup/urls.js';
import type { Page } from './catalog.js';
import { type Entry, Ranking } from './ranking.js';
import { groupByTag, TAGS_FOLDER } from './tags.js';

const INDEX_PAGE_SIZE = 50;

/** Entries that are served from one folder, in no order. */
export interface Group<Item extends Entry = Entry> {
  folder: string;
  title?: string;
  entries: Item[];
}

/** A list that is served in parts, or as feeds. */
export interface Index<Item extends Entry = Entry> extends Omit<Group, 'entries'> {
  entries: Ranking<Item>;
}

export interface Part {
  index: Index;
  part: number;
}

/** Each kind of list takes a pass over all pages, and so is made when it is first asked for. */
export class Listings {
  readonly #pages: Page[];
  readonly #folderParts: () => Map<string, Part>;
  readonly #tags = once(() => groupByTag(this.#pages));
  readonly #tagParts = once(() => partsByName([...groupOfTags(this.#tags()), ...this.#tags()]));
  readonly #siteFeed = once(() => feedsByFolder([{ folder: '', entries: this.#pages }]));
  readonly #tagFeeds = once(() => feedsByFolder(this.#tags()));

  constructor(pages: Page[], hasPageAt: (name: string) => boolean) {
    this.#pages = pages;
    this.#folderParts = once(() => partsByName(groupByFolder(pages, hasPageAt)));
  }

  /** By output. Where a folder and a tag claim one, the folder wins. */
  parts(): Map<string, Part> {
    return new Map([...this.#tagParts(), ...this.#folderParts()]);
  }

  partAt(name: string): Part | undefined {
    return (
      this.#folderParts().get(name) ?? (name.startsWith(TAGS_FOLDER) ? this.#tagParts().get(name) : undefined)
    );
  }

  /** The root and each tag's folder, if they have dated pages. */
  feedFolders(): string[] {
    return [...this.#siteFeed().keys(), ...this.#tagFeeds().keys()];
  }

  feedAt(folder: string): Index<Page> | undefined {
    if (folder === '') return this.#siteFeed().get(folder);
    return folder.startsWith(TAGS_FOLDER) ? this.#tagFeeds().get(folder) : undefined;
  }
}

export const nameOfPart = ({ folder }: Pick<Index, 'folder'>, part: number): string =>
  part === 1 ? `${folder}index.html` : `${folder}page/${part}/index.html`;

export const partsOf = ({ entries }: Index): number =>
  Math.max(1, Math.ceil(entries.length / INDEX_PAGE_SIZE));

export const entriesOfPart = ({ entries }: Index, part: number): Entry[] =>
  entries.slice((part - 1) * INDEX_PAGE_SIZE, part * INDEX_PAGE_SIZE);

/** A folder called `page/2` wins over its parent's second part. */
function partsByName(groups: Group[]): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const group of groups.toSorted((a, b) => a.folder.length - b.folder.length)) {
    const index = { ...group, entries: new Ranking(group.entries) };
    for (let part = 1; part <= partsOf(index); part++) parts.set(nameOfPart(index, part), { index, part });
  }
  return parts;
}

function feedsByFolder(groups: Group<Page>[]): Map<string, Index<Page>> {
  const feeds = new Map<string, Index<Page>>();
  for (const group of groups) {
    const dated = group.entries.filter(({ created }) => created !== undefined);
    if (dated.length > 0) feeds.set(group.folder, { ...group, entries: new Ranking(dated) });
  }
  return feeds;
}

/** One group for each folder with pages in or below it: its pages, and the way into its subfolders. */
function groupByFolder(pages: Page[], hasPageAt: (name: string) => boolean): Group[] {
  const groups = new Map<string, Group>([['', { folder: '', entries: [] }]]);
  const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));
  const groupOf = (folder: string): Group => {
    let group = groups.get(folder);
    if (!group) {
      group = { folder, title: posix.basename(folder), entries: [] };
      groups.set(folder, group);
      groupOf(parentOf(folder));
    }
    return group;
  };

  for (const page of pages) {
    const { folder } = page;
    if (page.name === 'index.html') continue;
    // A folder's own page is listed with the folder's neighbours.
    const isOwnPage = page.name === `${folder}index.html` || page.isIndex;
    groupOf(isOwnPage ? parentOf(folder) : folder).entries.push(page);
  }

  // A home page with nothing but folders on it would hide a blog's posts, so it lists them all.
  const home = groupOf('');
  const listsAll = home.entries.every(({ name }) => groups.has(folderOf(name)));
  if (listsAll) home.entries = pages.filter(({ name }) => name !== 'index.html');

  for (const group of groups.values()) {
    const name = nameOfPart(group, 1);
    if (group.title && !hasPageAt(name))
      groupOf(parentOf(group.folder)).entries.push({ name, title: `${group.title}/` });
  }
  return [...groups.values()];
}

function groupOfTags(tags: Group[]): Group[] {
  const entries = tags.map((tag) => ({ name: nameOfPart(tag, 1), title: tag.title ?? '' }));
  return entries.length > 0 ? [{ folder: TAGS_FOLDER, title: 'Tags', entries }] : [];
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
