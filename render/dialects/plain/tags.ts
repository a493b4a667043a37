import type { Page } from './catalog.js';
import type { Index } from './listings.js';

const MAX_SLUG = 60;

/** Tags that differ only in case or punctuation are one, though C, C++ and C# are three. */
export function folderOfTag(tag: string): string {
  const words = tag
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('+', ' plus ')
    .replace(/(?<=\w)#/g, ' sharp ')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const slug = [...(words?.join('-') ?? Buffer.from(tag).toString('hex'))].slice(0, MAX_SLUG).join('');
  return `tags/${slug}/`;
}

export interface TagIndex extends Index {
  entries: Page[];
}

/** An index for each tag, with its pages in the order given. */
export function tagIndexes(pages: Page[]): TagIndex[] {
  const folders = new Map<string, string>();
  const indexes = new Map<string, TagIndex>();
  for (const page of pages) {
    for (const tag of page.tags) {
      const folder = folders.get(tag) ?? folderOfTag(tag);
      const index = indexes.get(folder) ?? { folder, title: tag, entries: [] };
      if (index.entries.at(-1) !== page) index.entries.push(page);
      folders.set(tag, folder);
      indexes.set(folder, index);
    }
  }
  return [...indexes.values()];
}
