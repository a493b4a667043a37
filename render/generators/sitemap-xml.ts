import { element, xmlDocument } from './xml.js';

/** The most that sitemaps.org allows in one file. */
export const SITEMAP_LENGTH = 50_000;

/** A list of pages or, as a `sitemapindex`, of other sitemaps. */
export function writeSitemap(
  root: 'urlset' | 'sitemapindex',
  locations: { url: string; updated?: number }[],
): string {
  const tag = root === 'urlset' ? 'url' : 'sitemap';
  const items = locations.map(({ url, updated }) => {
    const lastmod = updated === undefined ? undefined : new Date(updated).toISOString();
    return `<${tag}>${element('loc', url)}${element('lastmod', lastmod)}</${tag}>`;
  });
  return xmlDocument([`<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">`, items, `</${root}>`]);
}
