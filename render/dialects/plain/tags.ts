import { sha256 } from '../../../common/hash.js';
import type { Group } from './listing-order.js';
import type { Page } from './page-types.js';

export const TAGS_FOLDER = 'tags/';
const MAX_SLUG = 60;

/** What makes a tag another than its words alone: the dot of `.NET`, the star of `A*`, an emoji. */
const MARKS =
  /^(?!#)[^\p{L}\p{N}\s]+(?=[\p{L}\p{N}])|(?<=[\p{L}\p{N}])[^\p{L}\p{M}\p{N}\s.!?+#)]+$|\p{Extended_Pictographic}/gu;

/** Tags that differ only in case or in the punctuation between their words are one, though C, C++ and C# are three. */
function tagWords(tag: string): string {
  const words = tag
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('+', ' plus ')
    .replace(/(?<=\w)#/g, ' sharp ')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join('-') ?? Buffer.from(tag).toString('hex');
}

const tagSlug = (tag: string): string => [...tagWords(tag)].slice(0, MAX_SLUG).join('');

/** A tag's usual folder. */
export const tagFolder = (tag: string): string => `${TAGS_FOLDER}${tagSlug(tag)}/`;

/** A folder that no different tag has. For most tags, it is the usual one. */
function distinctFolder(tag: string): string {
  const marks = tag.match(MARKS)?.join('') ?? '';
  if (marks === '.' && tag.startsWith('.')) return `${TAGS_FOLDER}dot-${tagSlug(tag)}/`;
  const isWhole = marks === '' && tagSlug(tag) === tagWords(tag);
  return isWhole
    ? tagFolder(tag)
    : `${TAGS_FOLDER}${tagSlug(tag)}-${sha256(tagWords(tag) + marks).slice(0, 6)}/`;
}

/** Every request for a page asks this of its tags, so the commonest kind takes a short path. */
export const canMove = (tag: string): boolean =>
  !/^[a-z\d]{1,30}$/.test(tag) && distinctFolder(tag) !== tagFolder(tag);

/** Where different tags have one usual folder, the plainest keeps it. Returns the others, with their folders. */
export function separateTags(pages: Page[]): Map<string, string> {
  const tags = [...new Set(pages.flatMap((page) => page.tags))];
  const owners = new Map<string, string>();
  for (const tag of tags)
    if (!canMove(tag) || !owners.has(tagFolder(tag))) owners.set(tagFolder(tag), distinctFolder(tag));
  return new Map(
    tags
      .filter((tag) => owners.get(tagFolder(tag)) !== distinctFolder(tag))
      .map((tag) => [tag, distinctFolder(tag)]),
  );
}

/** A group for each tag, which is spelled as the first page has it. */
export function groupByTag(pages: Page[], moved: Map<string, string>): Group<Page>[] {
  const folders = new Map(moved);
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
