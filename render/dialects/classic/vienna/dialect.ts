/** vienna: a flat folder of phtml pages, with here-documents for templates. */

import { warning } from '../../../../common/problem.js';
import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../../contract/dialect.js';
import { isSettingsFile, loadSharedSettings } from '../../../site/settings-file.js';
import { type Catalog, type ClassicPage, reportCatalog, staticFile } from '../catalog.js';
import { isPageSource, loadCatalog, pageSlug } from './catalog.js';
import { feed } from './feed.js';
import { indexPage } from './listing.js';
import { page } from './page.js';
import { type ViennaSettings, viennaSettings } from './settings.js';

const INDEX = 'index.html';
const FEEDS = ['feed.xml', 'rss.xml'];

export const dialect: Dialect = {
  async resolve(context, name) {
    const settings = await context.derive(viennaSettings, null);
    return (
      (isStatic(name, settings) ? await staticFile(context, name) : undefined) ??
      generatedRoute(context, settings, name)
    );
  },

  async *names(context) {
    const settings = await context.derive(viennaSettings, null);
    for await (const path of context.files()) {
      if (isStatic(path, settings)) yield path;
      else if (isPageSource(path, templatePaths(settings))) yield `${pageSlug(path)}/${INDEX}`;
    }
    yield INDEX;
    if (settings.baseUrl) yield* FEEDS;
  },

  notFound: async (context) =>
    (await staticFile(context, '404.html')) ?? dialect.resolve(context, `404/${INDEX}`),

  buildTarget: async (context) => {
    const { OUTDIR } = (await context.derive(viennaSettings, null)).paths;
    // $OUTDIR comes from the site's script, so only a visible folder within the site is accepted.
    return { folder: /^(\.|$)|\/\./.test(OUTDIR) ? 'out' : OUTDIR, canOverwrite: true };
  },

  async inspect(context) {
    const settings = await context.derive(viennaSettings, null);
    await reportCatalog(context, await openCatalog(context, settings), settings.baseUrl);
    for (const path of templatePaths(settings)) {
      const isMissed = !/^\.\w+\.tmpl\.htm$/.test(path) && !(await context.tree.find(path));
      if (isMissed) context.report(warning('the template is missing, so the default is used', { path }));
    }
  },
};

const templatePaths = ({ paths }: ViennaSettings): string[] => [
  paths.PAGE_TEMPLATE,
  paths.INDEX_TEMPLATE,
  paths.FEED_TEMPLATE,
];

function isStatic(path: string, settings: ViennaSettings): boolean {
  const isOwn = Object.values(settings.paths).some((own) => `${path}/`.startsWith(`${own}/`));
  return !isOwn && !isSettingsFile(path) && !isPageSource(path);
}

const openCatalog = async (context: RoutingContext, settings: ViennaSettings): Promise<Catalog> =>
  loadCatalog(context, (await loadSharedSettings(context)).timeZone, templatePaths(settings));

async function generatedRoute(
  context: RoutingContext,
  settings: ViennaSettings,
  name: string,
): Promise<Route | undefined> {
  const listed = async (): Promise<ClassicPage[]> => (await openCatalog(context, settings)).listed;
  if (name === INDEX) return renderRoute(indexPage, await listed(), settings.paths.INDEX_TEMPLATE);
  if (FEEDS.includes(name) && settings.baseUrl)
    return renderRoute(feed, await listed(), settings.paths.FEED_TEMPLATE);

  const slug = /^([^/]+)\/index\.html$/.exec(name)?.[1];
  const source = slug && (await context.tree.find(`${slug}.htm`));
  const isPage = source && pageSlug(source) === slug && isPageSource(source, templatePaths(settings));
  return isPage ? renderRoute(page, source, source) : undefined;
}
