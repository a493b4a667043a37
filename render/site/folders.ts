/** Arranges pages by the folders that they are in. */

import { posix } from 'node:path';
import { getOrAdd } from '../../common/once.js';
import { folderAbove, parentFolder } from '../text/urls.js';
import type { NavNode } from './navigation.js';
import type { Page } from './page.js';

export interface FolderNode extends NavNode {
  path: string;
  page?: Page;
  children?: FolderNode[];
}

export interface FolderOptions {
  /** A page's path in the tree. One that ends in a slash, or is empty, is its folder's own page. */
  pathOf(page: Page): string;
  folderTitle(name: string): string;
  compare(a: FolderNode, b: FolderNode): number;
}

/** Returns the root, whose page is the home page if there is one. */
export function arrangeByFolder(pages: Page[], { pathOf, folderTitle, compare }: FolderOptions): FolderNode {
  const root: FolderNode = { path: '', title: '', children: [] };
  const folders = new Map([['', root]]);
  const folderAt = (path: string): FolderNode =>
    getOrAdd(folders, path, () => {
      const folder = { path, title: folderTitle(posix.basename(path)), children: [] };
      folderAt(folderAbove(path)).children?.push(folder);
      return folder;
    });
  for (const page of pages) {
    const path = pathOf(page);
    const { title } = page;
    if (path === parentFolder(path)) Object.assign(folderAt(path), { page, title });
    else folderAt(parentFolder(path)).children?.push({ path, title, page });
  }
  for (const { children } of folders.values()) children?.sort(compare);
  return root;
}
