/** UNK: each file of `I/` through the here-document `TM`, beside the static files of `S/`. */

import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../../contract/dialect.js';
import { reportFutureDates } from '../../../site/future-dates.js';
import { hidingRules } from '../../../site/hiding-rules.js';
import { loadSharedBaseUrl, loadSharedSettings } from '../../../site/settings-file.js';
import { staticFile } from '../static-files.js';
import { type Catalog, catalogIndex } from './catalog.js';
import { feed } from './feed.js';
import { page } from './page.js';

const FEED = 'rss.xml';
const STATIC_FOLDERS = ['S', '.well-known'];

export const dialect: Dialect = {
  async resolve(context, name) {
    if (name === FEED) return feedRoute(context);
    const found = (await loadCatalog(context)).pages.get(name);
    if (found) return renderRoute(page, found.source, found.source);
    return STATIC_FOLDERS.some((folder) => name.startsWith(`${folder}/`))
      ? staticFile(context, name)
      : undefined;
  },

  async *names(context) {
    for (const folder of STATIC_FOLDERS) yield* context.files(folder);
    yield* (await loadCatalog(context)).pages.keys();
    if (await feedRoute(context)) yield FEED;
  },

  notFound: (context) => dialect.resolve(context, '404.htm'),

  buildTarget: async () => ({ folder: 'O', canOverwrite: true }),

  async inspect(context) {
    const { diagnostics, dated } = await loadCatalog(context);
    for (const diagnostic of diagnostics) context.report(diagnostic);
    await reportFutureDates(context, dated);
  },
};

async function loadCatalog(context: RoutingContext): Promise<Catalog> {
  return context.index(catalogIndex, {
    timeZone: (await loadSharedSettings(context)).timeZone ?? 'UTC',
    hiding: await context.derive(hidingRules, null),
  });
}

async function feedRoute(context: RoutingContext): Promise<Route | undefined> {
  const { dated } = await loadCatalog(context);
  return dated.length > 0 && (await loadSharedBaseUrl(context)) ? renderRoute(feed, dated) : undefined;
}
