import { sha256 } from '../../../common/hash.js';
import type { Page } from '../../site/page.js';

const TAGS_FOLDER = 'tags/';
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

const usualFolder = (tag: string): string => `${TAGS_FOLDER}${tagSlug(tag)}/`;

/** A folder that no different tag has. For most tags, it is the usual one. */
function distinctFolder(tag: string): string {
  const marks = tag.match(MARKS)?.join('') ?? '';
  if (marks === '.' && tag.startsWith('.')) return `${TAGS_FOLDER}dot-${tagSlug(tag)}/`;
  const isWhole = marks === '' && tagSlug(tag) === tagWords(tag);
  return isWhole
    ? usualFolder(tag)
    : `${TAGS_FOLDER}${tagSlug(tag)}-${sha256(tagWords(tag) + marks).slice(0, 6)}/`;
}

/** Gives each tag its folder. Where different tags have one usual folder, the plainest keeps it. */
export function createTagFolders(pages: Page[]): (taxonomy: string, tag: string) => string {
  const owners = new Map<string, string>();
  const tags = new Set<string>();
  for (const { terms } of pages) for (const tag of terms?.tags ?? []) tags.add(tag);
  for (const tag of tags) {
    const usual = usualFolder(tag);
    const distinct = distinctFolder(tag);
    if (distinct === usual || !owners.has(usual)) owners.set(usual, distinct);
  }
  return (_, tag) =>
    owners.get(usualFolder(tag)) === distinctFolder(tag) ? usualFolder(tag) : distinctFolder(tag);
}
