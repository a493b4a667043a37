/** kagami: Markdown in `.src/`, between a head and a tail, with shell variables for macros. */

import { warning } from '../../../../common/problem.js';
import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../../contract/dialect.js';
import { reportFutureDates } from '../../../site/future-dates.js';
import { hidingRules } from '../../../site/hiding-rules.js';
import { isSettingsFile } from '../../../site/settings-file.js';
import { parentFolder } from '../../../text/urls.js';
import { staticFile } from '../static-files.js';
import { type Catalog, catalogIndex, isIndexSource, isPageSource, outputName, SOURCES } from './catalog.js';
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
    const { diagnostics, indexes, pages } = await loadCatalog(context);
    if (pages === 0) context.report(warning('there are no Markdown pages here', { path: SOURCES }));
    for (const diagnostic of diagnostics) context.report(diagnostic);
    await reportFutureDates(context, [...indexes.values()].flat());
    // Calls the site's date function once, so that a broken one is reported on publishing.
    await formatDate(context, [...indexes.values()].find((listed) => listed.length > 0)?.[0]?.created ?? 0);
  },
};

async function loadCatalog(context: RoutingContext): Promise<Catalog> {
  return context.index(catalogIndex, {
    timeZone: await context.derive(timeZone, null),
    hiding: await context.derive(hidingRules, null),
  });
}

async function pageRoute(context: RoutingContext, name: string, root?: string): Promise<Route | undefined> {
  const source = name.endsWith('.htm')
    ? await context.tree.find(SOURCES + name.replace(/htm$/, 'md'))
    : undefined;
  if (!source || outputName(source) !== name) return undefined;
  const index = isIndexSource(source)
    ? (await loadCatalog(context)).indexes.get(parentFolder(source))
    : undefined;
  return renderRoute(page, { source, index, root }, source);
}

async function feedRoute(context: RoutingContext): Promise<Route | undefined> {
  const pages = [...(await loadCatalog(context)).indexes.values()].flat();
  const isWanted = pages.length > 0 || (await context.derive(macro, 'SITE_HOSTNAME')) !== '';
  return isWanted && (await kagamiBaseUrl(context)) ? renderRoute(feed, pages) : undefined;
}
