/** MkDocs's order: the `nav` setting, or else the folders. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { arrangeByFolder, type FolderNode } from '../../site/folders.js';
import type { Arrangement } from '../../site/library.js';
import type { NavNode } from '../../site/navigation.js';
import type { Page } from '../../site/page.js';
import type { Arranging } from '../../site/reader.js';
import { locateSetting } from '../../site/setting-lines.js';
import { type Data, entriesOf, isTable, textOf } from '../../text/data/data.js';
import { capitalise } from '../../text/slugify.js';
import type { MkDocsConfig } from './config.js';
import { isIgnored } from './selection.js';

/** MkDocs's title for a file or folder: its words, with a capital if it has none. */
export function titleFromName(name: string): string {
  const words = name.replace(/[-_]/g, ' ');
  return words === words.toLowerCase() ? capitalise(words) : words;
}

export function arrange(published: Page[], { config, report }: Arranging<MkDocsConfig>): Arrangement {
  const { root } = config.structure;
  // A title in `nav` replaces the page's own, so the pages are copied.
  const pages = published.map((page) => ({ ...page }));
  const byPath = new Map(pages.map((page) => [page.source?.slice(root.length), page]));

  function toNodes(entry: Data, title?: string): NavNode[] {
    if (Array.isArray(entry)) {
      const children = entry.flatMap((item) => toNodes(item));
      // A section with no title is only a group, so its pages take its place.
      return title?.trim() ? [{ title, children }] : children;
    }
    if (isTable(entry) && title) return [{ title, children: toNodes(entry) }];
    if (isTable(entry)) return entriesOf(entry).flatMap(([key, value]) => toNodes(value, key));

    const target = textOf(entry);
    const path = posix.normalize(target.trim().normalize('NFC'));
    const page = byPath.get(path);
    if (page && title) page.title = title;
    if (page) return [{ title: page.title, page }];
    if (/^(\w+:|\/)/.test(target)) return [{ title: title ?? target, url: target.replace(/^\/(?!\/)/, '') }];
    // A folder stands for its pages, as it does with the literate-nav plugin.
    const children = path.endsWith('/') ? arrangeFolder(pages, root + path) : [];
    if (children.length > 0) return [{ title: title ?? titleFromName(posix.basename(path)), children }];
    report(warning(`the nav entry ${target} is not in the site`, locateSetting(config.file, target, 'nav')));
    return [];
  }

  const isInNav = ({ source = '' }: Page): boolean => !isIgnored(config.notInNav, source.slice(root.length));
  const nav = config.nav?.flatMap((entry) => toNodes(entry));
  return {
    pages,
    redirects: config.redirects,
    navigation: () => nav ?? arrangeFolder(pages.filter(isInNav), root),
  };
}

/** A folder's index first, then its files by name, then its folders. */
function arrangeFolder(pages: Page[], folder: string): NavNode[] {
  const rank = ({ path, children }: FolderNode): number =>
    children ? 2 : Number(!/(^|\/)(index|README)\.\w+$/.test(path));
  const below = pages.filter(({ source }) => source?.startsWith(folder));
  const root = arrangeByFolder(below, {
    pathOf: ({ source = '' }) => source.slice(folder.length),
    folderTitle: titleFromName,
    compare: (a, b) => rank(a) - rank(b) || (a.path < b.path ? -1 : 1),
  });
  return root.children ?? [];
}
