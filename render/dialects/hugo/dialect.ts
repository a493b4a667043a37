/** The content of a Hugo or Zola site, in our theme. */

import { loadInterpreter } from '../../contract/loading.js';
import { renderFlavour } from '../../markup/markdown/flavour.js';
import type { FolderNode } from '../../site/folders.js';
import { addListings, arrangeByFolder } from '../../site/folders.js';
import { defineManualDialect } from '../common/manual/dialect.js';
import type { Arrangement, ManualPage } from '../common/manual/model.js';
import { capitalise, listTerms, newestFirst, urlize } from '../common/manual/terms.js';
import { contentPath, describe } from './page.js';
import type { HugoSettings } from './settings.js';
import { loadSettings } from './settings.js';
import { expandShortcodes } from './shortcodes.js';

/** Hugo's order: by weight, then the newest, then by title. */
const compare = (a: FolderNode, b: FolderNode): number =>
  (a.page?.weight ?? Number.MAX_SAFE_INTEGER) - (b.page?.weight ?? Number.MAX_SAFE_INTEGER) ||
  newestFirst({ ...a.page, ...a }, { ...b.page, ...b });

const HOME_POSTS = 20;

function arrange(pages: ManualPage[]): Arrangement {
  const root = arrangeByFolder(pages, {
    pathOf: ({ source }) => contentPath(source as string),
    folderTitle: (name) => capitalise(name.replace(/[-_]/g, ' ')),
    compare,
  });
  const listings = addListings(root, (folder) => `${urlize(folder)}index.html`);
  const home = root.page as ManualPage;
  const posts = pages.filter(({ created }) => created !== undefined);
  if (posts.length > 0 && !home.entries?.some(({ created }) => created !== undefined))
    home.entries = posts.sort(newestFirst).slice(0, HOME_POSTS);
  const terms = listTerms(pages);
  return {
    pages: [...pages, ...listings, ...terms.pages],
    nav: [{ title: 'Home', page: home }, ...(root.children ?? []), ...terms.nav],
  };
}

export const dialect = defineManualDialect<HugoSettings>({
  name: 'hugo',
  buildFolder: 'public',
  staticFolders: ['content/', 'static/'],
  loadSettings,
  describe,
  arrange,

  async render(context, body) {
    const { standardMarkdown } = await loadInterpreter(() => import('../../markup/markdown/markup.js'));
    const text = expandShortcodes(body, (diagnostic) => context.report(diagnostic));
    return renderFlavour(context, standardMarkdown, { ...body, text }, { keepsWikilinks: true });
  },
});
