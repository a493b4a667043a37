import type { Group } from './listing-order.js';
import type { Page } from './metadata.js';

export const TAGS_FOLDER = 'tags/';
const MAX_SLUG = 60;

/** Tags that differ only in case or punctuation are one, though C, C++ and C# are three. */
export function tagFolder(tag: string): string {
  const words = tag
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('+', ' plus ')
    .replace(/(?<=\w)#/g, ' sharp ')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const slug = [...(words?.join('-') ?? Buffer.from(tag).toString('hex'))].slice(0, MAX_SLUG).join('');
  return `${TAGS_FOLDER}${slug}/`;
}

/** A group for each tag, which is spelled as the first page has it. */
export function groupByTag(pages: Page[]): Group<Page>[] {
  const folders = new Map<string, string>();
  const groups = new Map<string, Group<Page>>();
  for (const page of pages) {
    for (const tag of page.tags) {
      const folder = folders.get(tag) ?? tagFolder(tag);
      const group = groups.get(folder) ?? { folder, title: tag, entries: [] };
      if (group.entries.at(-1) !== page) group.entries.push(page);
      folders.set(tag, folder);
      groups.set(folder, group);
    }
  }
  return [...groups.values()];
}
