/** `sitemap.xml`. A site with more pages than one file may have gets several, which that file lists. */

import { type Route, renderRoute } from '../contract/dialect.js';
import { defineRule } from '../contract/rule.js';
import { loadBaseUrl } from '../site/config.js';
import type { Library } from '../site/library.js';
import { isListable } from '../site/library.js';
import { HOME } from '../site/page.js';
import type { SiteGenerator } from '../site/reader.js';
import { outputUrl } from '../text/urls.js';
import { paginate } from './pagination.js';
import { element, xmlDocument } from './xml.js';

const SITEMAP = 'sitemap.xml';
/** The most that sitemaps.org allows in one file. */
const SITEMAP_LENGTH = 50_000;

export interface SitemapEntry {
  /** From the site's root. */
  url: string;
  updated?: number;
}

const sitemapFile = defineRule(
  'site/sitemap',
  async (context, { tag, entries }: { tag: 'url' | 'sitemap'; entries: SitemapEntry[] }) => {
    const base = (await loadBaseUrl(context)) ?? '/';
    const items = entries.map(({ url, updated }) => {
      const lastmod = updated === undefined ? undefined : new Date(updated).toISOString();
      return `<${tag}>${element('loc', base + url)}${element('lastmod', lastmod)}</${tag}>`;
    });
    const root = tag === 'url' ? 'urlset' : 'sitemapindex';
    return xmlDocument([
      `<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">`,
      items,
      `</${root}>`,
    ]);
  },
);

export const sitemap: SiteGenerator = {
  needsBaseUrl: true,
  outputs: (library) =>
    library.listed.length > 0 && library.config.settings.hasSitemap !== false
      ? routeSitemaps(listEntries(library))
      : new Map(),
};

export function routeSitemaps(entries: SitemapEntry[]): Map<string, () => Route> {
  const routes = new Map<string, () => Route>();
  const parts = paginate(entries.length, SITEMAP_LENGTH);
  for (const { number, start, end } of parts) {
    const output = parts.length > 1 ? `sitemap-${number}.xml` : SITEMAP;
    routes.set(output, () => renderRoute(sitemapFile, { tag: 'url', entries: entries.slice(start, end) }));
  }
  if (parts.length === 1) return routes;
  const files = Array.from(routes.keys(), (url) => ({ url }));
  return routes.set(SITEMAP, () => renderRoute(sitemapFile, { tag: 'sitemap', entries: files }));
}

/** The home page, the first part of each listing, and each listed page. */
function listEntries({ listingAt, listed, pageAt, isVisible }: Library): SitemapEntry[] {
  const updates = new Map<string, number | undefined>();
  for (const output of [HOME, ...Array.from(listingAt.values(), ({ first }) => first)]) {
    const page = pageAt.get(output);
    if (page && isListable(page) && isVisible(output)) updates.set(output, undefined);
  }
  for (const { output, published, updated = published } of listed) updates.set(output, updated?.time);
  return [...updates]
    .filter(([output]) => !pageAt.get(output)?.leftOutOf?.includes('sitemap'))
    .map(([output, updated]) => ({ url: outputUrl(output), updated }));
}
