import { posix } from 'node:path';
import { parentFolder } from '../../text/urls.js';
import { fileStem, isIndexSource, isReadme, listedIn } from './addresses.js';
import type { Page } from './page-types.js';

/** A title from a file's name: `2024-05-01-first-light.md` is "First light". A single word may be code, and keeps its case. */
export function titleFromPath(path: string): string {
  const folder = posix.basename(parentFolder(path));
  const name = isIndexSource(path) || (folder && isReadme(path)) ? folder || 'Home' : fileStem(path);
  const words = name
    .replace(/^\d{4}-\d\d-\d\d[-_ ]+(?=\S)/, '')
    .replace(/(?<=[^\d_-])[-_]+(?=[^_-])|(?<=\d)[-_]+(?=[^\d_-])/g, ' ');
  return words === name ? name : words.replace(/^\p{Ll}(?=\p{Ll}*( |$))/u, (letter) => letter.toUpperCase());
}

/** A heading that several pages of one folder share, such as "Summary", tells them apart less than their names do. */
export function renameSharedTitles(pages: Page[]): Page[] {
  const key = ({ source, title }: Page): string => `${listedIn(source)}\0${title}`;
  const counts = new Map<string, number>();
  for (const page of pages) if (page.isTitleGuessed) counts.set(key(page), (counts.get(key(page)) ?? 0) + 1);
  return pages.map((page) =>
    page.isTitleGuessed && counts.get(key(page)) !== 1 && page.name !== 'index.html'
      ? { ...page, title: titleFromPath(page.source), isRenamed: true }
      : page,
  );
}
