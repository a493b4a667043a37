import { posix } from 'node:path';
import { defineRule } from '../../contract/rule.js';
import type { FolderNode } from '../../site/folders.js';
import { arrangeByFolder } from '../../site/folders.js';
import { Navigation } from '../../site/navigation.js';
import { settingsFile } from '../../site/settings-file.js';
import { isFalse, isTrue } from '../../text/data/fields.js';
import { parentFolder, parentFolders } from '../../text/urls.js';
import type { ListingEntry } from './listing-order.js';
import { compareEntries, numberPrefix } from './listing-order.js';
import type { Page } from './page-types.js';
import { LAYOUT } from './template.js';
import { titleFromPath } from './titles.js';

/** Gives the pages that a root `SUMMARY.md` links to its order. */
export function applySummaryOrder(pages: Page[]): Page[] {
  const listed = pages.find((page) => page.listed)?.listed;
  if (!listed) return pages;
  const places = new Map(listed.map((source, at) => [source, at - listed.length] as const).reverse());
  return pages.map((page) => (places.has(page.source) ? { ...page, order: places.get(page.source) } : page));
}

/** The site's pages by folder, in the order of its listings. A folder comes where its first page does. */
export function buildNavigation(pages: Page[]): Navigation {
  const orders = new Map<string, number>();
  for (const { source, order = 0 } of pages.filter((page) => (page.order ?? 0) < 0))
    for (const folder of parentFolders(source)) orders.set(folder, Math.min(orders.get(folder) ?? 0, order));
  const entry = ({ path, title, page }: FolderNode): ListingEntry => {
    const prefix = numberPrefix(posix.basename(path));
    const own = page as Page | undefined;
    return {
      name: path,
      title,
      created: own?.created,
      order: own?.order ?? orders.get(path) ?? (prefix ? Number(prefix) : undefined),
    };
  };
  const root = arrangeByFolder(pages, {
    pathOf: ({ name, source = '' }) =>
      name === `${parentFolder(source)}index.html` ? parentFolder(source) : source,
    folderTitle: (name) => titleFromPath(`${name}/index.md`),
    compare: (a, b) => compareEntries(entry(a), entry(b)),
  });
  return new Navigation(root.children ?? []);
}

/** Whether the site asks for a sidebar. Undefined if it does not say. One with its own layout has none. */
export const sidebarSetting = defineRule('plain/sidebar-setting', async (context, _: null) => {
  const { sidebar } = (await context.derive(settingsFile, null)).values;
  if (isFalse(sidebar) || (await context.tree.find(LAYOUT))) return false;
  return isTrue(sidebar) || undefined;
});
