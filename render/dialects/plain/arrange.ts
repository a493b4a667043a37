/** A plain site's order: a listing for each folder and each tag, a sidebar, and each post's neighbours. */

import { posix } from 'node:path';
import { getOrAdd } from '../../../common/once.js';
import { LISTING_LENGTH, listInParts } from '../../generators/pagination.js';
import { groupByTerm } from '../../generators/terms.js';
import { arrangeByFolder, type FolderNode } from '../../site/folders.js';
import { type Arrangement, isListable, type Library, type Listing, perLibrary } from '../../site/library.js';
import type { NavNode } from '../../site/navigation.js';
import { HOME, newestFirst, type Page, type PageLink } from '../../site/page.js';
import { folderAbove, parentFolder, parentFolders } from '../../text/urls.js';
import { listedIn } from './addresses.js';
import { numberPrefix, type PlainPage } from './describe.js';
import { createTagFolders } from './tags.js';
import { titleFromPath } from './titles.js';

export function arrange(published: PlainPage[]): Arrangement<PlainPage> {
  const pages = renameSharedTitles(applySummaryOrder(published));
  const listed = pages.filter(isListable);
  const tags = groupByTerm(listed, createTagFolders(listed));
  const taken = new Set(pages.map(({ output }) => output));
  return {
    pages,
    terms: tags.terms,
    listings: [...listFoldersByDate(listed, taken), ...tags.listings],
    navigation: () => buildNavigation(listed),
  };
}

/** Gives the pages that a root `SUMMARY.md` links to its order. Their weights are negative, so that they come first. */
function applySummaryOrder(pages: PlainPage[]): PlainPage[] {
  const order = pages.find(({ summaryOrder }) => summaryOrder)?.summaryOrder;
  if (!order) return pages;
  const weights = new Map(order.map((source, at) => [source, at - order.length] as const).reverse());
  return pages.map((page) => ({ ...page, weight: weights.get(page.source as string) ?? page.weight }));
}

/** A heading that several pages of one folder share, such as "Summary", tells them apart less than their names do. */
function renameSharedTitles(pages: PlainPage[]): PlainPage[] {
  const key = ({ source = '', title }: Page): string => `${listedIn(source)}\0${title}`;
  const counts = new Map<string, number>();
  for (const page of pages) if (page.isTitleGuessed) counts.set(key(page), (counts.get(key(page)) ?? 0) + 1);
  return pages.map((page) => {
    const isShared = page.isTitleGuessed && counts.get(key(page)) !== 1 && page.output !== HOME;
    return isShared ? { ...page, title: titleFromPath(page.source as string) } : page;
  });
}

/** Lists each folder that has pages in or below it: its pages, and a link to each subfolder. */
function listFoldersByDate(pages: Page[], taken: Set<string>): Listing[] {
  const folders = new Map<string, PageLink[]>([['', []]]);
  const entriesOf = (folder: string): PageLink[] =>
    getOrAdd(folders, folder, () => {
      entriesOf(folderAbove(folder));
      return [];
    });

  const belowHome = pages.filter(({ output }) => output !== HOME);
  for (const page of belowHome) {
    const source = page.source as string;
    const folder = parentFolder(source);
    entriesOf(page.output === folder + HOME ? folderAbove(folder) : listedIn(source)).push(page);
  }
  // A home page with nothing but folders on it would hide a blog's posts, so it lists them all.
  const isFolder = ({ output }: PageLink): boolean => folders.has(parentFolder(output));
  if (entriesOf('').every(isFolder)) folders.set('', belowHome);

  for (const folder of folders.keys())
    if (folder && !taken.has(folder + HOME))
      entriesOf(folderAbove(folder)).push({ output: folder + HOME, title: `${posix.basename(folder)}/` });

  return [...folders].flatMap(([folder, entries]) => {
    // In a listing of several parts, subfolders go first, where a reader will find them.
    const isSubfolder = (entry: PageLink): boolean =>
      isFolder(entry) && folderAbove(parentFolder(entry.output)) === folder;
    const rank = (entry: PageLink): number => (entries.length > LISTING_LENGTH && isSubfolder(entry) ? 0 : 1);
    const owner = { output: folder + HOME, title: posix.basename(folder) };
    return listInParts(owner, entries, (a, b) => rank(a) - rank(b) || newestFirst(a, b));
  });
}

/** The site's pages by folder, in the order of its listings. A folder comes where its first page does. */
function buildNavigation(pages: Page[]): NavNode[] {
  const weights = new Map<string, number>();
  for (const { source = '', weight = 0 } of pages.filter((page) => (page.weight ?? 0) < 0))
    for (const folder of parentFolders(source))
      weights.set(folder, Math.min(weights.get(folder) ?? 0, weight));
  const toLink = ({ path, title, page }: FolderNode): PageLink => {
    const prefix = numberPrefix(posix.basename(path));
    const weight = page?.weight ?? weights.get(path) ?? (prefix ? Number(prefix) : undefined);
    return { output: path, title, published: page?.published, weight };
  };
  const root = arrangeByFolder(pages, {
    pathOf: ({ output, source = '' }) =>
      output === parentFolder(source) + HOME ? parentFolder(source) : source,
    folderTitle: (name) => titleFromPath(`${name}/index.md`),
    compare: (a, b) => newestFirst(toLink(a), toLink(b)),
  });
  return root.children ?? [];
}

/** For each dated page, the dated pages before and after it in its folder. */
export const neighboursOf = perLibrary(({ listed }: Library) => {
  const folders = new Map<string, Page[]>();
  for (const page of listed)
    if (page.published && page.output !== HOME) getOrAdd(folders, listedIn(page.source), () => []).push(page);
  const oldestFirst = (a: Page, b: Page): number =>
    Number(a.published?.time) - Number(b.published?.time) || (a.output < b.output ? -1 : 1);
  const neighbours = new Map<Page, { older?: Page; newer?: Page }>();
  for (const posts of folders.values())
    for (const [at, post] of posts.sort(oldestFirst).entries())
      neighbours.set(post, { older: posts[at - 1], newer: posts[at + 1] });
  return neighbours;
});
