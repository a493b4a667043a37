/** kagami: Markdown in `.src/`, between a head and a tail, with shell variables for macros. */

import { warning } from '../../../../common/problem.js';
import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../../contract/dialect.js';
import { isSettingsFile } from '../../../site/settings-file.js';
import { parentFolder } from '../../../text/urls.js';
import { type Catalog, reportCatalog, staticFile } from '../catalog.js';
import { indexesOf, isIndexSource, isPageSource, loadCatalog, outputName, SOURCES } from './catalog.js';
import { feed, kagamiBaseUrl } from './feed.js';
import { page } from './page.js';
import { formatDate, MACROS_FILE, macro, timeZone } from './settings.js';
import { HEAD, TAIL } from './template.js';

const FEED = 'rss.xml';

export const dialect: Dialect = {
  /** A rendered page wins over a static file, because kagami repositories contain their old output. */
  async resolve(context, name) {
    const fresh = name === FEED ? await feedRoute(context) : await pageRoute(context, name);
    return fresh ?? (isSettingsFile(name) ? undefined : staticFile(context, name));
  },

  async *names(context) {
    for await (const path of context.files()) {
      if (!isSettingsFile(path)) yield isPageSource(path) ? outputName(path) : path;
    }
    if (await feedRoute(context)) yield FEED;
  },

  async notFound(context, root) {
    return (
      (await pageRoute(context, '404.htm', root)) ??
      (await staticFile(context, '404.html')) ??
      staticFile(context, '404.htm')
    );
  },

  buildTarget: async () => ({ folder: '.', canOverwrite: true }),

  async inspect(context) {
    for (const path of [HEAD, TAIL, MACROS_FILE]) {
      if (!(await context.tree.find(path))) context.report(warning('the file is missing', { path }));
    }
    const catalog = await openCatalog(context);
    if (catalog.pages.size === 0)
      context.report(warning('there are no Markdown pages here', { path: SOURCES }));
    await reportCatalog(context, catalog, await kagamiBaseUrl(context));
    // Calls the site's date function once, so that a broken one is reported on publishing.
    await formatDate(context, [...indexesOf(catalog).values()].flat()[0]?.published?.time ?? 0);
  },
};

const openCatalog = async (context: RoutingContext): Promise<Catalog> =>
  loadCatalog(context, await context.derive(timeZone, null));

async function pageRoute(context: RoutingContext, name: string, root?: string): Promise<Route | undefined> {
  const source = name.endsWith('.htm')
    ? await context.tree.find(SOURCES + name.replace(/htm$/, 'md'))
    : undefined;
  if (!source || outputName(source) !== name) return undefined;
  const index = isIndexSource(source)
    ? indexesOf(await openCatalog(context)).get(parentFolder(source))
    : undefined;
  return renderRoute(page, { source, index, root }, source);
}

async function feedRoute(context: RoutingContext): Promise<Route | undefined> {
  const pages = [...indexesOf(await openCatalog(context)).values()].flat();
  const isWanted = pages.length > 0 || (await context.derive(macro, 'SITE_HOSTNAME')) !== '';
  return isWanted && (await kagamiBaseUrl(context)) ? renderRoute(feed, pages) : undefined;
}
