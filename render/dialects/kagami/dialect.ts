/** kagami: Markdown in `.src/`, between a head and a tail, with shell variables for macros. */
import { type Dialect, type Route, rendered, type SiteContext, warning } from '../../engine/dialect.js';
import { folderOf } from '../../markup/urls.js';
import { isSettingsFile } from '../settings-file.js';
import { staticFile } from '../static-files.js';
import { type Catalog, catalogSurvey, isIndexSource, isPageSource, outputOf, SOURCES } from './facts.js';
import { baseUrlOf, feed } from './feed.js';
import { formatDate, MACROS_FILE, macro, timeZone } from './macros.js';
import { HEAD, page, TAIL } from './page.js';

const FEED = 'rss.xml';

export const dialect: Dialect = {
  detect: async (tree) => (await tree.kind('.kagami')) === 'folder' || (await tree.kind('.src')) === 'folder',

  /** Repositories hold the output of old runs, so what is rendered comes before what is static. */
  async resolve(site, name) {
    const fresh = name === FEED ? await feedRoute(site) : await pageRoute(site, name);
    return fresh ?? (isSettingsFile(name) ? undefined : staticFile(site, name));
  },

  async *names(site) {
    for await (const path of site.files()) {
      if (!isSettingsFile(path)) yield isPageSource(path) ? outputOf(path) : path;
    }
    if (await feedRoute(site)) yield FEED;
  },

  async notFound(site, root) {
    return (
      (await pageRoute(site, '404.htm', root)) ??
      (await staticFile(site, '404.html')) ??
      staticFile(site, '404.htm')
    );
  },

  destination: async () => ({ folder: '.', holdsOldOutput: true }),

  async inspect(site) {
    for (const path of [HEAD, TAIL, MACROS_FILE]) {
      if (!(await site.tree.find(path))) site.report(warning('the file is missing', { path }));
    }
    const { diagnostics, indexes, pages } = await catalogOf(site);
    if (pages === 0) site.report(warning('there are no Markdown pages here', { path: SOURCES }));
    for (const diagnostic of diagnostics) site.report(diagnostic);
    // One call shows whether the date function works.
    await formatDate(site, [...indexes.values()].find((listed) => listed.length > 0)?.[0]?.created ?? 0);
  },
};

async function catalogOf(site: SiteContext): Promise<Catalog> {
  return site.survey(catalogSurvey, { timeZone: await site.derive(timeZone, null) });
}

async function pageRoute(site: SiteContext, name: string, root?: string): Promise<Route | undefined> {
  const source = name.endsWith('.htm')
    ? await site.tree.find(SOURCES + name.replace(/htm$/, 'md'))
    : undefined;
  if (!source || outputOf(source) !== name) return undefined;
  const index = isIndexSource(source) ? (await catalogOf(site)).indexes.get(folderOf(source)) : undefined;
  return rendered(page, { source, index, root }, source);
}

async function feedRoute(site: SiteContext): Promise<Route | undefined> {
  const pages = [...(await catalogOf(site)).indexes.values()].flat();
  const isWanted = pages.length > 0 || (await site.derive(macro, 'SITE_HOSTNAME')) !== '';
  return isWanted && (await baseUrlOf(site)) ? rendered(feed, pages) : undefined;
}
