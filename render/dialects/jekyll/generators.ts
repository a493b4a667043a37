/** The files that jekyll-sitemap and jekyll-redirect-from make, and source maps. */

import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { routeSitemaps } from '../../generators/sitemap.js';
import { loadBaseUrl } from '../../site/config.js';
import { NOT_FOUND, type Page } from '../../site/page.js';
import type { SiteGenerator } from '../../site/reader.js';
import { escapeUri } from '../../templates/liquid/filters/text.js';
import { groupOf, PAGES } from '../../templates/view.js';
import { type JekyllLibrary, listRedirectsFrom } from './arrange.js';
import { sourceMap } from './content.js';
import type { Entry } from './entry.js';
import { hasSourceMaps, isSass } from './sass.js';
import { valueAt } from './values.js';
import { openView } from './view.js';

type Routes = Map<string, () => Route>;

export const jekyllSitemap: SiteGenerator<JekyllLibrary> = {
  outputs({ config, files, pages }) {
    if (!config.structure.plugins.includes('sitemap')) return new Map();
    const shown = new Map([...files, ...pages].map((each) => [each.output, each as Entry & Partial<Page>]));
    const isListed = ({ output, params, redirectTo }: Entry & Partial<Page>): boolean =>
      /\.(x?html?|pdf)$/.test(output) &&
      output !== NOT_FOUND &&
      valueAt(params, 'sitemap') !== false &&
      !redirectTo;
    const entries = [...shown.values()].filter(isListed).map(({ url, published }) => ({
      url: escapeUri(url.replace(/\/index\.html$/, '/').slice(1)),
      updated: published?.time,
    }));
    return routeSitemaps(entries).set('robots.txt', () => renderRoute(robotsFile, null));
  },
};

const robotsFile = defineRule(
  'jekyll/robots',
  async (context, _: null) => `Sitemap: ${(await loadBaseUrl(context)) ?? '/'}sitemap.xml\n`,
);

export const redirectList: SiteGenerator<JekyllLibrary> = {
  outputs({ config, pages, redirectAt }) {
    const routes: Routes = new Map();
    if (
      !config.structure.plugins.includes('redirect-from') ||
      valueAt(config.values, 'redirect_from.json') === false
    )
      return routes;
    const redirects = pages.flatMap((page) => [
      ...listRedirectsFrom([page], config).filter(({ output }) => redirectAt.has(output)),
      ...(page.redirectTo && page.output ? [{ from: page.url, to: page.redirectTo }] : []),
    ]);
    return routes.set('redirects.json', () => renderRoute(redirectsFile, redirects));
  },
};

const redirectsFile = defineRule(
  'jekyll/redirects',
  async (context, redirects: { from: string; to: string }[]) => {
    const view = await openView(context, undefined, async () => null);
    return JSON.stringify(Object.fromEntries(redirects.map(({ from, to }) => [from, view.absoluteUrl(to)])));
  },
);

export const sourceMaps: SiteGenerator<JekyllLibrary> = {
  outputs({ config, pages }) {
    const sheets = hasSourceMaps(config)
      ? pages.filter(({ id, path }) => groupOf(id) === PAGES && isSass(path))
      : [];
    return new Map(
      sheets.map(({ id, output, source }) => [`${output}.map`, () => renderRoute(sourceMap, id, source)]),
    );
  },
};
