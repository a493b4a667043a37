import type { Rule } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import type { FeedItem } from '../../../generators/feeds/feed.js';
import { feedChannel, truncateSummary } from '../../../generators/feeds/feed.js';
import { writeRss } from '../../../generators/feeds/rss.js';
import { SITEMAP_LENGTH, writeSitemap } from '../../../generators/sitemap-xml.js';
import { orEmptyOnUserError } from '../../../site/failures.js';
import { htmlToText } from '../../../text/html.js';
import { outputUrl } from '../../../text/urls.js';
import type { BodyRule } from './body.js';
import type { ManualCatalog } from './catalog.js';
import type { ManualPage, ManualSettings } from './model.js';

const FEED_LENGTH = 50;

export interface SyndicationInput {
  file: string;
  base: string;
  site: Pick<ManualSettings, 'title' | 'description' | 'language'>;
  pages: Pick<ManualPage, 'name' | 'title' | 'source' | 'description' | 'created'>[];
}

/** The rule for `sitemap.xml` and the feeds. */
export const defineSyndicationRule = (name: string, body: BodyRule): Rule<SyndicationInput, string> =>
  defineRule(`${name}/syndication`, async (context, { file, base, site, pages }: SyndicationInput) => {
    if (file === 'sitemap.xml')
      return writeSitemap(
        'urlset',
        pages.map((page) => ({ url: base + outputUrl(page.name), updated: page.created })),
      );
    const summarise = async (source: string): Promise<string> =>
      truncateSummary(htmlToText((await context.derive(body, { source })).html, { skipTitle: true }));
    const items: FeedItem[] = [];
    for (const { name, title, source, description, created } of pages) {
      const summary = description ?? (await orEmptyOnUserError(context, summarise(source as string)));
      items.push({ title, url: base + outputUrl(name), published: created as number, summary });
    }
    return writeRss({ ...feedChannel(site, base, file), items });
  });

/** The pages that each such file has. `index.xml` is where Hugo puts its feed. */
export function syndicatedPages(
  { pages, dated }: ManualCatalog,
  file: string,
): SyndicationInput['pages'] | undefined {
  if (file === 'sitemap.xml')
    return [...pages.values()]
      .slice(0, SITEMAP_LENGTH)
      .map(({ name, created }) => ({ name, title: '', created }));
  if (!['rss.xml', 'index.xml'].includes(file) || dated.length === 0) return undefined;
  return dated
    .slice(0, FEED_LENGTH)
    .map(({ name, title, source, description, created }) => ({ name, title, source, description, created }));
}
