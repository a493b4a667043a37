/** A folder of Markdown, with no set-up. */

import { type Dialect, type Route, rendered, type SiteContext, warning } from '../../engine/dialect.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { folderOf, urlOf } from '../../markup/urls.js';
import { failing } from '../failing.js';
import { baseUrlOf, isSettingsFile } from '../settings-file.js';
import { staticFile } from '../static-files.js';
import { type Catalog, type Claim, catalogSurvey } from './catalog.js';
import { factOptionsOf, isPageSource } from './facts.js';
import { feed, feedInput } from './feed.js';
import { FEED_FORMATS, type FeedFile } from './feed-formats.js';
import { hasPager, LAYOUT, readLayout } from './layout.js';
import { entriesOfPart, type Index, nameOfPart, partsOf } from './listings.js';
import { expanded, type PageInput, page, twin } from './page.js';
import { sitemapRoutes } from './sitemap.js';

const NOT_FOUND = '404.html';

export const dialect: Dialect = {
  detect: async () => true,

  async resolve(site, name) {
    const file = await fileRoute(site, name);
    if (file) return file;
    const catalog = await catalogOf(site);
    const claim = catalog.claimOf(name);
    if (!claim) return (await baseUrlOf(site)) ? syndicationRoute(catalog, name) : undefined;
    if (name === NOT_FOUND) return routeOf(site, claim, { name, root: await rootPath(site) });
    return routeOf(site, claim, { name, feedFolder: await feedFolderOf(site, catalog, claim) });
  },

  async *names(site) {
    for await (const path of site.files()) {
      const name = path.replace(SCHMALTZ, '');
      if (!isPageSource(path) && isStatic(name)) yield name;
    }
    const catalog = await catalogOf(site);
    yield* catalog.names();
    if (!(await baseUrlOf(site))) return;
    yield* sitemapRoutes(catalog).keys();
    for (const folder of catalog.listings.feedFolders())
      yield* Object.keys(FEED_FORMATS).map((file) => folder + file);
  },

  async notFound(site, root) {
    const claim = (await catalogOf(site)).claimOf(NOT_FOUND);
    const input = { name: NOT_FOUND, root };
    const standard = { ...input, title: 'Page not found', notice: 'There is nothing at this address.' };
    return (
      (await fileRoute(site, NOT_FOUND)) ?? (claim ? routeOf(site, claim, input) : rendered(page, standard))
    );
  },

  destination: async () => ({ folder: 'out', holdsOldOutput: false }),

  async inspect(site) {
    for (const diagnostic of (await catalogOf(site)).diagnostics) site.report(diagnostic);
    const layout = await readLayout(site);
    if (layout && !/\{CONTENT\}/i.test(layout))
      site.report(warning('the layout has no {CONTENT}', { path: await site.tree.find(LAYOUT) }));
  },
};

const isStatic = (path: string): boolean =>
  !isPageSource(path) && !SCHMALTZ.test(path) && !isSettingsFile(path) && path.toLowerCase() !== LAYOUT;

async function fileRoute(site: SiteContext, name: string): Promise<Route | undefined> {
  if (!isStatic(name)) return undefined;
  const source = await site.tree.find(`${name}.schmaltz`);
  const isExpanded = source?.startsWith(name) && !isPageSource(source);
  return source && isExpanded ? rendered(expanded, source, source) : staticFile(site, name);
}

/** A sitemap or a feed. */
function syndicationRoute(catalog: Catalog, name: string): Route | undefined {
  if (/^sitemap(-\d+)?\.xml$/.test(name)) return sitemapRoutes(catalog).get(name);
  const folder = folderOf(name);
  const file = name.slice(folder.length);
  const source = Object.hasOwn(FEED_FORMATS, file) ? catalog.listings.feedAt(folder) : undefined;
  return source && rendered(feed, feedInput(source, file as FeedFile));
}

async function catalogOf(site: SiteContext): Promise<Catalog> {
  return site.survey(catalogSurvey, await factOptionsOf(site));
}

/** A tag's page offers the tag's feeds, and any other the site's. */
async function feedFolderOf(site: SiteContext, catalog: Catalog, claim: Claim): Promise<string | undefined> {
  const own = 'index' in claim ? claim.index?.folder : undefined;
  if (!catalog.hasDated || !(await baseUrlOf(site))) return undefined;
  return own && catalog.listings.feedAt(own) ? own : '';
}

/** A static host serves an exported 404 page at any depth, so its links start from the host's root. */
async function rootPath(site: SiteContext): Promise<string> {
  const base = await baseUrlOf(site);
  return base ? new URL(base).pathname.slice(0, -1) : '';
}

async function routeOf(site: SiteContext, claim: Claim, input: PageInput): Promise<Route> {
  switch (claim.kind) {
    case 'fault':
      return failing(claim.fault);
    case 'alias':
      return { kind: 'redirect', to: `/${urlOf(claim.page.name)}`, status: 301 };
    case 'twin':
      return rendered(twin, claim.source, claim.source);
    case 'index':
      return rendered(page, { ...input, title: claim.index.title, ...listing(claim.index, claim.part) });
    case 'page': {
      const { source } = claim.page;
      const around = claim.index
        ? listing(claim.index, 1)
        : (await site.derive(hasPager, null)) &&
          neighbours((await catalogOf(site)).neighbours.of(claim.page));
      return rendered(page, Object.assign(input, { source }, around), source);
    }
  }
}

function listing(index: Index, part: number): Pick<PageInput, 'entries' | 'back' | 'onward'> {
  return {
    entries: entriesOfPart(index, part).map(({ name, title, created, description }) => ({
      name,
      title,
      created,
      description,
    })),
    back: part > 1 ? { name: nameOfPart(index, part - 1), label: 'Newer' } : undefined,
    onward: part < partsOf(index) ? { name: nameOfPart(index, part + 1), label: 'Older' } : undefined,
  };
}

/** They go without their titles, so that a new title renders only its own page and the lists that it is in. */
function neighbours({
  older,
  newer,
}: {
  older?: string;
  newer?: string;
}): Pick<PageInput, 'back' | 'onward'> {
  return {
    back: older ? { name: older, label: 'Previous post' } : undefined,
    onward: newer ? { name: newer, label: 'Next post' } : undefined,
  };
}
