import { defineRule } from '../../contract/rule.js';
import { type FeedItem, feedChannel, truncateSummary } from '../../generators/feeds/feed.js';
import { markupFor } from '../../markup/registry.js';
import { orEmptyOnUserError } from '../../site/failures.js';
import { getBaseUrl, settingsFile } from '../../site/settings-file.js';
import { asText } from '../../text/data/fields.js';
import { htmlToText, rewriteLinks } from '../../text/html.js';
import { findTitleHeading } from '../../text/title-heading.js';
import { encodePath, outputUrl } from '../../text/urls.js';
import { FEED_FORMATS, type FeedFile } from './feed-formats.js';
import type { Listing } from './listing.js';
import { bodyOptions, buildPageModel, readPage } from './page.js';
import type { PageInput } from './page-model.js';
import type { Page } from './page-types.js';

const FEED_LENGTH = 50;
/** The share of the limit on an output that whole posts may take, before XML's escapes multiply it. */
const CONTENT_SHARE = 1 / 8;
const MORE = /<!--\s*more\s*-->/i;

export interface FeedInput {
  folder: string;
  file: FeedFile;
  /** The tag's name, for a tag's feed. */
  title?: string;
  moved: PageInput['moved'];
  pages: Pick<
    Page,
    'source' | 'name' | 'title' | 'description' | 'created' | 'updated' | 'authors' | 'tags'
  >[];
}

export function feedInput(
  { folder, title, sorted }: Listing<Page>,
  file: FeedFile,
  moved: PageInput['moved'],
): FeedInput {
  return {
    folder,
    file,
    title,
    moved,
    pages: sorted()
      .slice(0, FEED_LENGTH)
      .map(({ source, name, title, description, created, updated, authors, tags }) => ({
        source,
        name,
        title,
        description,
        created,
        updated,
        authors,
        tags,
      })),
  };
}

const summary = defineRule('plain/summary', async (context, source: string) => {
  const { body } = await readPage(context, source);
  const { html } = await (await markupFor(source)).render(context, body, {
    ...bodyOptions(await context.derive(settingsFile, null)),
    isSummary: true,
  });
  const teaser = withoutTitle(html).split(MORE, 1)[0] as string;
  return truncateSummary(htmlToText(teaser) || htmlToText(teaser, { withAlt: true }));
});

/** A post's whole body, with absolute links, since a feed reader shows it somewhere else. */
const content = defineRule(
  'plain/feed-content',
  async (context, input: Pick<PageInput, 'name' | 'source' | 'moved'>) => {
    const url = (await getBaseUrl(context)) + outputUrl(input.name);
    const { body } = await buildPageModel(context, input);
    return rewriteLinks(withoutTitle(body.html), (href) =>
      URL.canParse(href) || !URL.canParse(href, url) ? href : new URL(href, url).href,
    );
  },
);

/** A feed's item has a title of its own. */
function withoutTitle(html: string): string {
  const heading = findTitleHeading(html);
  return heading?.opensPage ? html.slice(0, heading.start) + html.slice(heading.end).trimStart() : html;
}

export const feed = defineRule(
  'plain/feed',
  async (context, { folder, file, title, moved, pages }: FeedInput) => {
    const settings = await context.derive(settingsFile, null);
    const base = context.baseUrl(settings.baseUrl) as string;
    const items: FeedItem[] = [];
    const isWhole = folder === '' && asText(settings.values.feed)?.toLowerCase() !== 'summary';
    let room = isWhole ? context.limits.outputBytes * CONTENT_SHARE : 0;
    for (const { created, description, source, ...page } of pages) {
      const text = description ?? (await orEmptyOnUserError(context, context.derive(summary, source)));
      const html =
        room > 0
          ? await orEmptyOnUserError(context, context.derive(content, { name: page.name, source, moved }))
          : '';
      room -= html.length;
      items.push({
        ...page,
        html: (room >= 0 && html) || undefined,
        url: base + outputUrl(page.name),
        published: created as number,
        summary: text,
      });
    }
    const channel = feedChannel(settings, base, encodePath(folder + file));
    const ofTag = title && { title: `${title} · ${channel.title}`, home: base + encodePath(folder) };
    return FEED_FORMATS[file].write({ ...channel, ...ofTag, items });
  },
);
