/** UNK: each file of `I/` through the here-document `TM`, beside the static files of `S/`. */

import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../../contract/dialect.js';
import { loadSharedBaseUrl, loadSharedSettings } from '../../../site/settings-file.js';
import { type Catalog, datedPages, reportCatalog, staticFile } from '../catalog.js';
import { loadCatalog } from './catalog.js';
import { feed } from './feed.js';
import { page } from './page.js';

const FEED = 'rss.xml';
const STATIC_FOLDERS = ['S', '.well-known'];

export const dialect: Dialect = {
  async resolve(context, name) {
    if (name === FEED) return feedRoute(context);
    const found = (await openCatalog(context)).pages.get(name);
    if (found) return renderRoute(page, found.source, found.source);
    return STATIC_FOLDERS.some((folder) => name.startsWith(`${folder}/`))
      ? staticFile(context, name)
      : undefined;
  },

  async *names(context) {
    for (const folder of STATIC_FOLDERS) yield* context.files(folder);
    yield* (await openCatalog(context)).pages.keys();
    if (await feedRoute(context)) yield FEED;
  },

  notFound: (context) => dialect.resolve(context, '404.htm'),

  buildTarget: async () => ({ folder: 'O', canOverwrite: true }),

  inspect: async (context) =>
    reportCatalog(context, await openCatalog(context), await loadSharedBaseUrl(context)),
};

const openCatalog = async (context: RoutingContext): Promise<Catalog> =>
  loadCatalog(context, (await loadSharedSettings(context)).timeZone);

async function feedRoute(context: RoutingContext): Promise<Route | undefined> {
  const dated = datedPages((await openCatalog(context)).listed);
  return dated.length > 0 && (await loadSharedBaseUrl(context)) ? renderRoute(feed, dated) : undefined;
}
