import { defineRule, type Route, rendered } from '../../engine/dialect.js';
import { SITEMAP_LENGTH, writeSitemap } from '../../feeds/sitemap.js';
import { urlOf } from '../../markup/urls.js';
import { baseUrlOf } from '../settings-file.js';
import type { Catalog } from './catalog.js';

const SITEMAP = 'sitemap.xml';

interface SitemapInput {
  root: 'urlset' | 'sitemapindex';
  outputs: { name: string; updated?: number }[];
}

const sitemap = defineRule('plain/sitemap', async (site, { root, outputs }: SitemapInput) => {
  const base = await baseUrlOf(site);
  return writeSitemap(
    root,
    outputs.map(({ name, updated }) => ({ url: base + urlOf(name), updated })),
  );
});

/** By name. A site too large for one has several, and `sitemap.xml` lists those. A site with no page source has none. */
export function sitemapRoutes({ pages, listings }: Catalog): Map<string, Route> {
  if (pages.length === 0) return new Map();
  const updates = new Map<string, number | undefined>();
  for (const [name, { part }] of listings.parts()) if (part === 1) updates.set(name, undefined);
  for (const { name, created, updated = created } of pages) updates.set(name, updated);
  const outputs = Array.from(updates, ([name, updated]) => ({ name, updated }));
  if (outputs.length <= SITEMAP_LENGTH)
    return new Map([[SITEMAP, rendered(sitemap, { root: 'urlset', outputs })]]);

  const routes = new Map<string, Route>();
  for (let start = 0; start < outputs.length; start += SITEMAP_LENGTH) {
    const part = outputs.slice(start, start + SITEMAP_LENGTH);
    routes.set(`sitemap-${routes.size + 1}.xml`, rendered(sitemap, { root: 'urlset', outputs: part }));
  }
  return routes.set(
    SITEMAP,
    rendered(sitemap, { root: 'sitemapindex', outputs: [...routes.keys()].map((name) => ({ name })) }),
  );
}
