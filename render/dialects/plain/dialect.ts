/** A folder of Markdown, with no set-up. */

import { type Dialect, type Route, rendered, type SiteContext, warning } from '../../engine/dialect.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { readText } from '../../markup/text.js';
import { urlOf } from '../../markup/urls.js';
import { failing } from '../failing.js';
import { baseUrlOf, isSettingsFile } from '../settings-file.js';
import { staticFile } from '../static-files.js';
import {
  type Catalog,
  type Claim,
  catalogSurvey,
  entriesOfPart,
  type Index,
  nameOfPart,
  partsOf,
} from './catalog.js';
import { factOptionsOf, isPageSource } from './facts.js';
import { feed, feedInput } from './feed.js';
import { LAYOUT } from './layout.js';
import { expanded, type PageInput, page, twin } from './page.js';

const FEED = 'rss.xml';
const NOT_FOUND = '404.html';

export const dialect: Dialect = {
  detect: async () => true,

  async resolve(site, name) {
    const file = await fileRoute(site, name);
    if (file) return file;
    const catalog = await catalogOf(site);
    const hasFeed = await hasFeedFor(site, catalog);
    const claim = catalog.claims.get(name);
    if (claim)
      return routeOf(claim, name === NOT_FOUND ? { name, root: await rootPath(site) } : { name, hasFeed });
    return name === FEED && hasFeed ? rendered(feed, feedInput(name, catalog.dated)) : undefined;
  },

  async *names(site) {
    for await (const path of site.files()) {
      const name = path.replace(SCHMALTZ, '');
      if (!isPageSource(path) && isStatic(name)) yield name;
    }
    const catalog = await catalogOf(site);
    yield* catalog.claims.keys();
    if (await hasFeedFor(site, catalog)) yield FEED;
  },

  async notFound(site, root) {
    const claim = (await catalogOf(site)).claims.get(NOT_FOUND);
    const input = { name: NOT_FOUND, root };
    const standard = { ...input, title: 'Page not found', notice: 'There is nothing at this address.' };
    return (await fileRoute(site, NOT_FOUND)) ?? (claim ? routeOf(claim, input) : rendered(page, standard));
  },

  async inspect(site) {
    for (const diagnostic of (await catalogOf(site)).diagnostics) site.report(diagnostic);
    const path = await site.tree.find(LAYOUT);
    const layout = path && (await readText(site, path));
    if (layout && !/\{CONTENT\}/i.test(layout)) site.report(warning('the layout has no {CONTENT}', { path }));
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

async function catalogOf(site: SiteContext): Promise<Catalog> {
  return site.survey(catalogSurvey, await factOptionsOf(site));
}

const hasFeedFor = async (site: SiteContext, { dated }: Catalog): Promise<boolean> =>
  dated.length > 0 && (await baseUrlOf(site)) !== undefined;

/** A static host serves an exported 404 page at any depth, so its links start from the host's root. */
async function rootPath(site: SiteContext): Promise<string> {
  const base = await baseUrlOf(site);
  return base ? new URL(base).pathname.slice(0, -1) : '';
}

function routeOf(claim: Claim, input: PageInput): Route {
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
      return rendered(page, { ...input, source, ...(claim.index && listing(claim.index, 1)) }, source);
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
