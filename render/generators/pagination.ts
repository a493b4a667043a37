/** Divides long lists into numbered parts. */

import { once } from '../../common/once.js';
import type { FolderNode } from '../site/folders.js';
import type { Listing } from '../site/library.js';
import { HOME, type Page, type PageLink } from '../site/page.js';
import { parentFolder, withoutExtension } from '../text/urls.js';

export const LISTING_LENGTH = 50;

/** One part of a list. Its number starts at 1. */
export interface Part {
  number: number;
  start: number;
  end: number;
  previous?: number;
  next?: number;
}

/** An empty list has one part. */
export function paginate(length: number, perPart: number): Part[] {
  const count = Math.max(1, Math.ceil(length / perPart));
  return Array.from({ length: count }, (_, at) => ({
    number: at + 1,
    start: at * perPart,
    end: (at + 1) * perPart,
    previous: at > 0 ? at : undefined,
    next: at + 1 < count ? at + 2 : undefined,
  }));
}

/** The parts of a listing: the first at `first`, and the others at `page/2/` and so on beside it. */
export function listInParts(
  { output: first, title }: Pick<Page, 'output' | 'title'>,
  entries: PageLink[],
  compare?: (a: PageLink, b: PageLink) => number,
): Listing[] {
  const sorted = once(() => (compare ? entries.toSorted(compare) : entries));
  const folder = first.endsWith(HOME) ? parentFolder(first) : `${withoutExtension(first)}/`;
  const outputOf = (number: number): string => (number === 1 ? first : `${folder}page/${number}/${HOME}`);
  return paginate(entries.length, LISTING_LENGTH).map(({ number, start, end, previous, next }) => ({
    output: outputOf(number),
    title: number > 1 && title ? `${title} (${number})` : title,
    first,
    previous: previous === undefined ? undefined : outputOf(previous),
    next: next === undefined ? undefined : outputOf(next),
    entries: () => sorted().slice(start, end),
  }));
}

/** Lists what is in each folder of a tree. A folder that has no page is given one, at `outputOf` its path. */
export function listFolders(folder: FolderNode, outputOf: (path: string) => string): Listing[] {
  const { children = [], path, title } = folder;
  if (children.length === 0 && folder.page) return [];
  const below = children.flatMap((child) => listFolders(child, outputOf));
  folder.page ??= { output: outputOf(path), title };
  const entries = children.flatMap(({ page }) => page ?? []);
  return [...listInParts(folder.page, entries), ...below];
}
