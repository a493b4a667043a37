/** Navigation from the folders that pages are in. */

import { posix } from 'node:path';
import { once } from '../../common/once.js';
import type { ManualPage, NavNode } from '../dialects/common/manual/model.js';
import { parentFolder } from '../text/urls.js';

const collator = once(() => new Intl.Collator('en', { numeric: true }));

export const byTitle = (a: { title: string }, b: { title: string }): number =>
  collator().compare(a.title, b.title);

export interface FolderOptions {
  /** A page's path in the tree. One that ends in a slash, or is empty, is its folder's own page. */
  pathOf(page: ManualPage): string;
  folderTitle(name: string): string;
  compare(a: FolderNode, b: FolderNode): number;
}

export interface FolderNode extends NavNode {
  path: string;
  children?: FolderNode[];
}

/** Returns the root, whose page is the home page if there is one. */
export function arrangeByFolder(
  pages: ManualPage[],
  { pathOf, folderTitle, compare }: FolderOptions,
): FolderNode {
  const root: FolderNode = { path: '', title: '', children: [] };
  const folders = new Map([['', root]]);
  const folderAt = (path: string): FolderNode => {
    const known = folders.get(path);
    if (known) return known;
    const folder = { path, title: folderTitle(posix.basename(path)), children: [] };
    folderAt(parentFolder(path.slice(0, -1))).children?.push(folder);
    folders.set(path, folder);
    return folder;
  };
  for (const page of pages) {
    const [path, { title }] = [pathOf(page), page];
    if (path === parentFolder(path)) Object.assign(folderAt(path), { page, title });
    else folderAt(parentFolder(path)).children?.push({ path, title, page });
  }
  for (const { children } of folders.values()) children?.sort(compare);
  return root;
}

/** Gives each folder a page that lists what is in it. Returns the pages that had to be made. */
export function addListings(folder: FolderNode, nameOf: (folder: string) => string): ManualPage[] {
  if (!folder.children?.length && folder.page) return [];
  const below = (folder.children ?? []).flatMap((child) => addListings(child, nameOf));
  const made = folder.page ? [] : [{ name: nameOf(folder.path), title: folder.title }];
  folder.page ??= made[0] as ManualPage;
  folder.page.entries = folder.children?.flatMap(({ page }) => page ?? []);
  return [...made, ...below];
}
