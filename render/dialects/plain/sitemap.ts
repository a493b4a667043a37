import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { SITEMAP_LENGTH, writeSitemap } from '../../generators/sitemap-xml.js';
import { getBaseUrl } from '../../site/settings-file.js';
import { outputUrl } from '../../text/urls.js';
import type { Catalog } from './catalog.js';

const SITEMAP = 'sitemap.xml';

interface SitemapInput {
  root: 'urlset' | 'sitemapindex';
  outputs: { name: string; updated?: number }[];
}

const sitemap = defineRule('plain/sitemap', async (context, { root, outputs }: SitemapInput) => {
  const base = await getBaseUrl(context);
  return writeSitemap(
    root,
    outputs.map(({ name, updated }) => ({ url: base + outputUrl(name), updated })),
  );
});

/**
 * The sitemaps, by name. A very large site has several, listed in `sitemap.xml`. A site without pages has
 * none.
 */
export function sitemapRoutes({ pages, listings }: Catalog): Map<string, Route> {
  if (pages.length === 0) return new Map();
  const updates = new Map<string, number | undefined>();
  for (const [name, { part }] of listings.parts()) if (part === 1) updates.set(name, undefined);
  for (const { name, created, updated = created } of pages) updates.set(name, updated);
  const outputs = Array.from(updates, ([name, updated]) => ({ name, updated }));
  if (outputs.length <= SITEMAP_LENGTH)
    return new Map([[SITEMAP, renderRoute(sitemap, { root: 'urlset', outputs })]]);

  const routes = new Map<string, Route>();
  for (let start = 0; start < outputs.length; start += SITEMAP_LENGTH) {
    const part = outputs.slice(start, start + SITEMAP_LENGTH);
    routes.set(`sitemap-${routes.size + 1}.xml`, renderRoute(sitemap, { root: 'urlset', outputs: part }));
  }
  return routes.set(
    SITEMAP,
    renderRoute(sitemap, { root: 'sitemapindex', outputs: [...routes.keys()].map((name) => ({ name })) }),
  );
}
