/** vienna: a flat folder of phtml pages, with here-documents for templates. */
import { type Dialect, type Route, rendered, type SiteContext, warning } from '../../engine/dialect.js';
import { isSettingsFile, settingsFile } from '../settings-file.js';
import { staticFile } from '../static-files.js';
import { CONFIG_FILE, type Config, config } from './config.js';
import { type Catalog, catalogSurvey, isPageSource, slugOf } from './facts.js';
import { feed, index } from './lists.js';
import { page } from './page.js';

const INDEX = 'index.html';
const FEEDS = ['feed.xml', 'rss.xml'];

export const dialect: Dialect = {
  detect: async (tree) => Boolean((await tree.find(CONFIG_FILE)) ?? (await tree.find('.page.tmpl.htm'))),

  async resolve(site, name) {
    const settings = await site.derive(config, null);
    return (
      (isStatic(name, settings) ? await staticFile(site, name) : undefined) ?? generated(site, settings, name)
    );
  },

  async *names(site) {
    const settings = await site.derive(config, null);
    for await (const path of site.files()) {
      if (isStatic(path, settings)) yield path;
      else if (isPageSource(path, templatesOf(settings))) yield `${slugOf(path)}/${INDEX}`;
    }
    yield INDEX;
    if (settings.baseUrl) yield* FEEDS;
  },

  notFound: async (site) => (await staticFile(site, '404.html')) ?? dialect.resolve(site, `404/${INDEX}`),

  destination: async (site) => {
    const { OUTDIR } = (await site.derive(config, null)).paths;
    // A site's script does not choose where on the host to write.
    return { folder: /^(\.|$)|\/\./.test(OUTDIR) ? 'out' : OUTDIR, holdsOldOutput: true };
  },

  async inspect(site) {
    const settings = await site.derive(config, null);
    for (const diagnostic of (await catalogOf(site, settings)).diagnostics) site.report(diagnostic);
    for (const path of templatesOf(settings)) {
      const isMissed = !/^\.\w+\.tmpl\.htm$/.test(path) && !(await site.tree.find(path));
      if (isMissed) site.report(warning('the template is missing, so the default is used', { path }));
    }
  },
};

const templatesOf = ({ paths }: Config): string[] => [
  paths.PAGE_TEMPLATE,
  paths.INDEX_TEMPLATE,
  paths.FEED_TEMPLATE,
];

function isStatic(path: string, settings: Config): boolean {
  const isOwn = Object.values(settings.paths).some((own) => `${path}/`.startsWith(`${own}/`));
  return !isOwn && !isSettingsFile(path) && !isPageSource(path, []);
}

async function catalogOf(site: SiteContext, settings: Config): Promise<Catalog> {
  const { timeZone } = await site.derive(settingsFile, null);
  return site.survey(catalogSurvey, { timeZone, templates: templatesOf(settings) });
}

async function generated(site: SiteContext, settings: Config, name: string): Promise<Route | undefined> {
  if (name === INDEX)
    return rendered(index, (await catalogOf(site, settings)).pages, settings.paths.INDEX_TEMPLATE);
  if (FEEDS.includes(name) && settings.baseUrl)
    return rendered(feed, (await catalogOf(site, settings)).pages, settings.paths.FEED_TEMPLATE);

  const slug = /^([^/]+)\/index\.html$/.exec(name)?.[1];
  const source = slug && (await site.tree.find(`${slug}.htm`));
  const isPage = source && slugOf(source) === slug && isPageSource(source, templatesOf(settings));
  return isPage ? rendered(page, source, source) : undefined;
}
