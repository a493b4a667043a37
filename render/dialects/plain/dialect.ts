/** A folder of Markdown, with no set-up. */

import { warning } from '../../../common/problem.js';
import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { outputUrl, parentFolder } from '../../text/urls.js';
import { errorRoute } from '../common/failures.js';
import { getBaseUrl, isSettingsFile } from '../common/settings-file.js';
import { staticFile } from '../common/static-files.js';
import { type Catalog, type Claim, catalogIndex } from './catalog.js';
import { feed, feedInput } from './feed.js';
import { FEED_FORMATS, type FeedFile } from './feed-formats.js';
import { countParts, type Listing, partEntries, partName } from './listing.js';
import { isPageSource, loadMetadataOptions } from './metadata.js';
import type { Neighbours } from './neighbours.js';
import { alternateOutput, expanded, page } from './page.js';
import type { PageInput } from './page-model.js';
import { sitemapRoutes } from './sitemap.js';
import { hasPager, LAYOUT, readLayout } from './template.js';

const NOT_FOUND = '404.html';

export const dialect: Dialect = {
  detect: async () => true,

  async resolve(context, name) {
    const file = await fileRoute(context, name);
    if (file) return file;
    const catalog = await loadCatalog(context);
    const claim = catalog.findClaim(name);
    if (!claim) return (await getBaseUrl(context)) ? syndicationRoute(catalog, name) : undefined;
    if (name === NOT_FOUND) return claimRoute(context, claim, { name, root: await rootPath(context) });
    return claimRoute(context, claim, { name, feedFolder: await findFeedFolder(context, catalog, claim) });
  },

  async *names(context) {
    for await (const path of context.files()) {
      const name = path.replace(SCHMALTZ, '');
      if (!isPageSource(path) && isStatic(name)) yield name;
    }
    const catalog = await loadCatalog(context);
    yield* catalog.names();
    if (!(await getBaseUrl(context))) return;
    yield* sitemapRoutes(catalog).keys();
    for (const folder of catalog.listings.feedFolders())
      yield* Object.keys(FEED_FORMATS).map((file) => folder + file);
  },

  async notFound(context, root) {
    const claim = (await loadCatalog(context)).findClaim(NOT_FOUND);
    const input = { name: NOT_FOUND, root };
    const standard = { ...input, title: 'Page not found', notice: 'There is nothing at this address.' };
    return (
      (await fileRoute(context, NOT_FOUND)) ??
      (claim ? claimRoute(context, claim, input) : renderRoute(page, standard))
    );
  },

  buildTarget: async () => ({ folder: 'out', canOverwrite: false }),

  async inspect(context) {
    for (const diagnostic of (await loadCatalog(context)).diagnostics) context.report(diagnostic);
    const layout = await readLayout(context);
    if (layout && !/\{CONTENT\}/i.test(layout))
      context.report(warning('the layout has no {CONTENT}', { path: await context.tree.find(LAYOUT) }));
  },
};

const isStatic = (path: string): boolean =>
  !isPageSource(path) && !SCHMALTZ.test(path) && !isSettingsFile(path) && path.toLowerCase() !== LAYOUT;

async function fileRoute(context: RoutingContext, name: string): Promise<Route | undefined> {
  if (!isStatic(name)) return undefined;
  const source = await context.tree.find(`${name}.schmaltz`);
  const isExpanded = source?.startsWith(name) && !isPageSource(source);
  return source && isExpanded ? renderRoute(expanded, source, source) : staticFile(context, name);
}

/** A sitemap or a feed. */
function syndicationRoute(catalog: Catalog, name: string): Route | undefined {
  if (/^sitemap(-\d+)?\.xml$/.test(name)) return sitemapRoutes(catalog).get(name);
  const folder = parentFolder(name);
  const file = name.slice(folder.length);
  const source = Object.hasOwn(FEED_FORMATS, file) ? catalog.listings.feedAt(folder) : undefined;
  return source && renderRoute(feed, feedInput(source, file as FeedFile));
}

async function loadCatalog(context: RoutingContext): Promise<Catalog> {
  return context.index(catalogIndex, await loadMetadataOptions(context));
}

/** The folder of the feeds that a page links to: a tag's own, or else the site's. */
async function findFeedFolder(
  context: RoutingContext,
  catalog: Catalog,
  claim: Claim,
): Promise<string | undefined> {
  const own = 'listing' in claim ? claim.listing?.folder : undefined;
  if (!catalog.hasDated || !(await getBaseUrl(context))) return undefined;
  return own && catalog.listings.feedAt(own) ? own : '';
}

/** A static host serves an exported 404 page at any depth, so its links start from the host's root. */
async function rootPath(context: RoutingContext): Promise<string> {
  const base = await getBaseUrl(context);
  return base ? new URL(base).pathname.slice(0, -1) : '';
}

async function claimRoute(context: RoutingContext, claim: Claim, input: PageInput): Promise<Route> {
  switch (claim.kind) {
    case 'error':
      return errorRoute(claim.error);
    case 'alias':
      return { kind: 'redirect', to: `/${outputUrl(claim.page.name)}`, status: 301 };
    case 'alternate':
      return renderRoute(alternateOutput, claim.source, claim.source);
    case 'listing':
      return renderRoute(page, {
        ...input,
        title: claim.listing.title,
        ...listingInput(claim.listing, claim.part),
      });
    case 'page': {
      const { source } = claim.page;
      const around = claim.listing
        ? listingInput(claim.listing, 1)
        : (await context.derive(hasPager, null)) &&
          neighbours((await loadCatalog(context)).neighbours().get(claim.page) ?? {});
      return renderRoute(page, Object.assign(input, { source }, around), source);
    }
  }
}

function listingInput(listing: Listing, part: number): Pick<PageInput, 'entries' | 'previous' | 'next'> {
  return {
    entries: partEntries(listing, part).map(({ name, title, created, description }) => ({
      name,
      title,
      created,
      description,
    })),
    previous: part > 1 ? { name: partName(listing, part - 1), label: 'Newer' } : undefined,
    next: part < countParts(listing) ? { name: partName(listing, part + 1), label: 'Older' } : undefined,
  };
}

/** A post's links to its neighbours. They have no titles, so that a new title re-renders no other post. */
function neighbours({ older, newer }: Neighbours): Pick<PageInput, 'previous' | 'next'> {
  return {
    previous: older ? { name: older, label: 'Previous post' } : undefined,
    next: newer ? { name: newer, label: 'Next post' } : undefined,
  };
}
