import { parentFolder } from '../../text/urls.js';
import type { Page } from './page-types.js';

/** The output names of the posts before and after a post. */
export interface Neighbours {
  older?: string;
  newer?: string;
}

/** Maps each dated page to its neighbours among the dated pages of its folder. */
export function findNeighbours(pages: Page[]): Map<Page, Neighbours> {
  const folders = new Map<string, Page[]>();
  for (const page of pages.filter(isPost)) {
    const folder = page.isIndex ? parentFolder(page.folder.slice(0, -1)) : page.folder;
    if (!folders.get(folder)?.push(page)) folders.set(folder, [page]);
  }
  const neighbours = new Map<Page, Neighbours>();
  for (const posts of folders.values()) {
    for (const [at, post] of posts.sort(oldestFirst).entries())
      neighbours.set(post, { older: posts[at - 1]?.name, newer: posts[at + 1]?.name });
  }
  return neighbours;
}

const isPost = ({ created, name }: Page): boolean =>
  created !== undefined && name !== 'index.html' && name !== '404.html';

const oldestFirst = (a: Page, b: Page): number =>
  (a.created as number) - (b.created as number) || (a.name < b.name ? -1 : 1);
