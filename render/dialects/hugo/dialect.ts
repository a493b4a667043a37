/** The content of a Hugo or Zola site, in our theme. */

import type { RenderContext } from '../../contract/rule.js';
import { listFolders, listInParts } from '../../generators/pagination.js';
import { groupByTerm } from '../../generators/terms.js';
import { standardMarkdown } from '../../markup/markdown/markup.js';
import { renderMarkdown } from '../../markup/markdown/render.js';
import { DEAD_LINK, type RenderedBody } from '../../markup/markup.js';
import { readBody } from '../../site/body.js';
import { defineDialect } from '../../site/dialect.js';
import { arrangeByFolder, type FolderNode } from '../../site/folders.js';
import type { Arrangement } from '../../site/library.js';
import { createLinks, reportingDeadLinks } from '../../site/links.js';
import { describeMarkdownSite, isShownBelow } from '../../site/metadata.js';
import { byWeight, HOME, newestFirst, type Page } from '../../site/page.js';
import type { BodyInput } from '../../site/reader.js';
import { urlize } from '../../text/slugify.js';
import { manualLayout } from '../../theme/manual.js';
import { type HugoConfig, loadHugoConfig } from './config.js';
import { contentPath, describePage, titleFromName } from './describe.js';
import { expandShortcodes, parseReference } from './shortcodes.js';

const HOME_POSTS = 20;
const STATIC_FOLDER = 'static/';

export const dialect = defineDialect<HugoConfig, Page>({
  ...manualLayout('index.xml'),
  name: 'hugo',
  buildFolder: 'public',
  loadConfig: loadHugoConfig,
  selects: (path, { root }) => isShownBelow(root, path) || isShownBelow(STATIC_FOLDER, path),
  arrange,
  renderBody,

  async describe(file, structure) {
    const { path } = file;
    if (path.startsWith(STATIC_FOLDER))
      return { files: [{ source: path, output: path.slice(STATIC_FOLDER.length) }] };
    return describeMarkdownSite(file, structure.root, (page) => describePage(page, structure));
  },
});

/** Hugo's order: by weight, then the newest, then by title. */
const compare = (a: FolderNode, b: FolderNode): number =>
  byWeight(a.page ?? {}, b.page ?? {}) ||
  newestFirst({ output: a.path, ...a.page, ...a }, { output: b.path, ...b.page, ...b });

function arrange(pages: Page[]): Arrangement {
  const root = arrangeByFolder(pages, {
    pathOf: ({ source = '' }) => contentPath(source),
    folderTitle: titleFromName,
    compare,
  });
  const folders = listFolders(root, (folder) => urlize(folder) + HOME);
  const home = root.page as Page;
  // A home page with no post of its own lists the newest of the whole site.
  const posts = pages.filter(({ published }) => published);
  const listsPosts = posts.length > 0 && !root.children?.some(({ page }) => page?.published);
  const recent = listsPosts ? listInParts(home, posts.sort(newestFirst).slice(0, HOME_POSTS)) : [];
  const { terms, listings, navigation } = groupByTerm(pages);
  return {
    pages,
    terms,
    listings: [
      ...recent,
      ...folders.filter(({ first }) => !listsPosts || first !== home.output),
      ...listings,
    ],
    navigation: () => [{ title: 'Home', page: home }, ...(root.children ?? []), ...navigation],
  };
}

async function renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody> {
  const { report } = context;
  const body = await readBody(context, input.source);
  const links = createLinks(context, input);
  const findReference = reportingDeadLinks(context, input.source, links.wikilink);
  const link = async (href: string): Promise<string> => {
    const reference = parseReference(href);
    return reference === undefined ? links.link(href) : ((await findReference(reference)) ?? DEAD_LINK);
  };
  const text = expandShortcodes(body, report);
  return renderMarkdown(standardMarkdown, { ...body, text }, { link, report, env: { keepsWikilinks: true } });
}
