/** A folder of Markdown, with no set-up. */

import { warning } from '../../../common/problem.js';
import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { errorRoute } from '../../site/failures.js';
import { reportFutureDates } from '../../site/future-dates.js';
import { getBaseUrl } from '../../site/settings-file.js';
import { outputUrl, parentFolder } from '../../text/urls.js';
import { sourceAtPath } from '../common/link-targets.js';
import { isPageSource } from './addresses.js';
import { type Catalog, type Claim, loadCatalog } from './catalog.js';
import { belongsToDraft } from './drafts.js';
import { feed, feedInput } from './feed.js';
import { FEED_FORMATS, type FeedFile } from './feed-formats.js';
import { fileRoute, isStatic, pictures } from './files.js';
import { findOutput } from './links.js';
import { countParts, type Listing, partEntries, partName } from './listing.js';
import type { Neighbours } from './neighbours.js';
import { alternateOutput, page } from './page.js';
import type { PageInput } from './page-model.js';
import { search } from './search.js';
import { sidebarSetting } from './sidebar.js';
import { sitemapRoutes } from './sitemap.js';
import { hasPager, LAYOUT, readLayout } from './template.js';

const NOT_FOUND = '404.html';

export const dialect: Dialect = {
  async resolve(context, name) {
    const file =
      (await fileRoute(context, name)) ??
      (await search.resolve(context, name)) ??
      (await pictures.resolve(context, name));
    if (file) return file;
    const catalog = await loadCatalog(context);
    const claim = catalog.findClaim(name);
    if (!claim) return (await getBaseUrl(context)) ? syndicationRoute(catalog, name) : undefined;
    if (name === NOT_FOUND) return claimRoute(context, claim, { name, root: await rootPath(context) });
    const hasSidebar = (await context.derive(sidebarSetting, null)) ?? catalog.suitsSidebar();
    const sidebar = hasSidebar ? catalog.navigation().locate(name).sidebar : undefined;
    return claimRoute(context, claim, {
      name,
      sidebar,
      feedFolder: await findFeedFolder(context, catalog, claim),
    });
  },

  async findPage(context, path) {
    const source = await context.derive(sourceAtPath, path);
    return source ? findOutput(context, source, (await loadCatalog(context)).moved) : undefined;
  },

  async *names(context) {
    const catalog = await loadCatalog(context);
    for await (const path of context.files()) {
      const name = path.replace(SCHMALTZ, '');
      if (!isPageSource(path) && isStatic(name) && !(await belongsToDraft(context, catalog.drafts, name)))
        yield name;
    }
    yield* catalog.names();
    // A folder of finished HTML has no page with a search box.
    if (catalog.pages.length > 0 || !(await context.tree.kind('index.html')))
      yield* await search.names(context);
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
    const { diagnostics, pages } = await loadCatalog(context);
    for (const diagnostic of diagnostics) context.report(diagnostic);
    await reportFutureDates(context, pages);
    const layout = await readLayout(context);
    if (layout && !/\{CONTENT\}/i.test(layout))
      context.report(warning('the layout has no {CONTENT}', { path: await context.tree.find(LAYOUT) }));
  },
};

/** A sitemap or a feed. */
function syndicationRoute(catalog: Catalog, name: string): Route | undefined {
  if (/^sitemap(-\d+)?\.xml$/.test(name)) return sitemapRoutes(catalog).get(name);
  const folder = parentFolder(name);
  const file = name.slice(folder.length);
  const source = Object.hasOwn(FEED_FORMATS, file) ? catalog.listings.feedAt(folder) : undefined;
  return source && renderRoute(feed, feedInput(source, file as FeedFile, catalog.moved));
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
      const { source, title, isRenamed, tags } = claim.page;
      const catalog = await loadCatalog(context);
      const movedTags = catalog.listings.findMovedTags(tags);
      const around = claim.listing
        ? listingInput(claim.listing, 1)
        : (await context.derive(hasPager, null)) && neighbours(catalog.neighbours().get(claim.page) ?? {});
      return renderRoute(
        page,
        {
          ...input,
          source,
          ...around,
          ...(isRenamed && { title }),
          ...(catalog.moved.length > 0 && { moved: catalog.moved }),
          ...(movedTags.length > 0 && { movedTags }),
        },
        source,
      );
    }
  }
}

function listingInput(listing: Listing, part: number): Pick<PageInput, 'entries' | 'previous' | 'next'> {
  return {
    entries: partEntries(listing, part).map(({ name, title, created, createdOffset, description }) => ({
      name,
      title,
      created,
      createdOffset,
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
