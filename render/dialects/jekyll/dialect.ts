/** A Jekyll site, as Jekyll and GitHub Pages' plugins would build it. */

import { type Dialect, renderRoute } from '../../contract/dialect.js';
import type { RenderContext } from '../../contract/rule.js';
import { pictures } from '../../generators/pictures/pictures.js';
import { search } from '../../generators/search/search.js';
import { defineDialect } from '../../site/dialect.js';
import { NOT_FOUND } from '../../site/page.js';
import type { PageId } from '../../templates/view.js';
import { outputUrl } from '../../text/urls.js';
import { arrange, withoutOldPosts } from './arrange.js';
import { type JekyllConfig, loadJekyllConfig, readConfig } from './config.js';
import { convertedContent } from './content.js';
import { describe } from './describe.js';
import type { JekyllPage } from './entry.js';
import { jekyllFeeds } from './feeds.js';
import { jekyllSitemap, redirectList, sourceMaps } from './generators.js';
import { jekyllPage } from './page.js';
import { settleReadmes } from './plugins/readme-index.js';
import { idAt } from './queries.js';
import { findPlace } from './selection.js';
import { asPrefix, textAt } from './values.js';

const shared = defineDialect<JekyllConfig, JekyllPage>({
  name: 'jekyll',
  buildFolder: '_site',
  loadConfig: loadJekyllConfig,
  selects: (path, structure) => findPlace(path, structure) !== undefined,
  describe,
  complete: settleReadmes,
  // Jekyll moves no page: of two at one address, it writes the later over the earlier.
  place: withoutOldPosts,
  arrange,
  route: ({ id, source }, _, root) => renderRoute(jekyllPage, { id, root }, source),
  generators: [jekyllFeeds, jekyllSitemap, redirectList, sourceMaps, search, pictures],

  async renderBody(context, { output }) {
    const html = await context.derive(convertedContent, (await context.derive(idAt, output)) as PageId);
    return { html, headings: [] };
  },
});

export const dialect: Dialect = {
  ...shared,
  findTheme: async (context) => (await readConfig(context)).theme?.remote,
  unlistedFolders: async (context) => [await readPrefix(context)].filter(Boolean),

  async resolve(context, name) {
    // Links no longer have the site's `baseurl`, so nor do those of its 404 page.
    if (name === NOT_FOUND)
      return shared.notFound(context, new URL(context.baseUrl() ?? 'http://host/').pathname.slice(0, -1));
    const route = await shared.resolve(context, name);
    if (route) return route;
    // Scripts, and links from elsewhere, still use the prefix that the site had.
    const prefix = await readPrefix(context);
    const inner = prefix && name.startsWith(prefix) && name.slice(prefix.length);
    if (!inner || !(await shared.resolve(context, inner))) return undefined;
    return { kind: 'redirect', to: `/${outputUrl(inner)}`, status: 302 };
  },
};

const readPrefix = async (context: RenderContext): Promise<string> =>
  asPrefix(textAt((await readConfig(context)).values, 'baseurl'));
