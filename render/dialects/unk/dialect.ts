/** UNK: each file of `I/` through the here-document `TM`, beside the static files of `S/`. */
import { type Dialect, type Route, rendered, type SiteContext } from '../../engine/dialect.js';
import { failing } from '../failing.js';
import { baseUrlOf, settingsFile } from '../settings-file.js';
import { staticFile } from '../static-files.js';
import { type Catalog, catalogSurvey } from './facts.js';
import { feed, page, TEMPLATE } from './outputs.js';

const FEED = 'rss.xml';
const STATIC_FOLDERS = ['S', '.well-known'];

export const dialect: Dialect = {
  async detect(tree) {
    if ((await tree.kind('I')) !== 'folder') return false;
    return (
      Boolean(await tree.find(TEMPLATE)) || (await tree.list('I')).some(({ name }) => /\.lht?$/i.test(name))
    );
  },

  async resolve(site, name) {
    if (name === FEED) return feedRoute(site);
    const found = (await catalogOf(site)).pages.get(name);
    if (found) return 'fault' in found ? failing(found.fault) : rendered(page, found.source, found.source);
    return STATIC_FOLDERS.some((folder) => name.startsWith(`${folder}/`))
      ? staticFile(site, name)
      : undefined;
  },

  async *names(site) {
    for (const folder of STATIC_FOLDERS) yield* site.files(folder);
    yield* (await catalogOf(site)).pages.keys();
    if (await feedRoute(site)) yield FEED;
  },

  notFound: (site) => dialect.resolve(site, '404.htm'),

  destination: async () => ({ folder: 'O', holdsOldOutput: true }),

  async inspect(site) {
    for (const diagnostic of (await catalogOf(site)).diagnostics) site.report(diagnostic);
  },
};

async function catalogOf(site: SiteContext): Promise<Catalog> {
  return site.survey(catalogSurvey, { timeZone: (await site.derive(settingsFile, null)).timeZone });
}

async function feedRoute(site: SiteContext): Promise<Route | undefined> {
  const { dated } = await catalogOf(site);
  return dated.length > 0 && (await baseUrlOf(site)) ? rendered(feed, dated) : undefined;
}
