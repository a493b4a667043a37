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
export function sitemapRoutes({ claims }: Catalog): Map<string, Route> {
  if (![...claims.values()].some(({ kind }) => kind === 'page')) return new Map();
  const outputs = [...claims].flatMap(([name, claim]): SitemapInput['outputs'] => {
    if (claim.kind === 'page' && name !== '404.html')
      return [{ name, updated: claim.page.updated ?? claim.page.created }];
    return claim.kind === 'index' && claim.part === 1 ? [{ name }] : [];
  });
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
