/** A vault's home page, navigation and listings. */

import { listFolders } from '../../generators/pagination.js';
import { groupByTerm } from '../../generators/terms.js';
import { arrangeByFolder } from '../../site/folders.js';
import type { Arrangement } from '../../site/library.js';
import { byTitle, HOME, type Page } from '../../site/page.js';

/** Folders come before notes. Without an `index.md`, a `Home.md` or a README is the home page. */
export function arrange(notes: Page[]): Arrangement {
  const first =
    notes.find(({ output }) => output === HOME) ??
    notes.find(({ source = '' }) => /^(home|readme)\.md$/i.test(source));
  const home = first && { ...first, output: HOME, aliases: [first.output, ...(first.aliases ?? [])] };
  const pages = notes.map((note) => (note === first ? (home as Page) : note));
  const root = arrangeByFolder(pages, {
    pathOf: (page) => (page === home ? '' : (page.source as string)),
    folderTitle: (name) => name,
    compare: (a, b) => Number(!a.children) - Number(!b.children) || byTitle(a, b),
  });
  const folders = listFolders(root, (folder) => folder + HOME).filter(({ first }) => !home || first !== HOME);
  const { terms, listings, navigation } = groupByTerm(pages);
  return {
    pages,
    terms,
    listings: [...folders, ...listings],
    navigation: () => [
      { title: home?.title ?? 'Home', page: root.page },
      ...(root.children ?? []),
      ...navigation,
    ],
  };
}
