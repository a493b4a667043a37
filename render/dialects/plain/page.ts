/** Renders a plain site's pages, in the theme's blog layout or in the site's own. */

import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import type { BodyOptions, RenderedBody } from '../../markup/markup.js';
import { markupFor, SCHMALTZ } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz/expand.js';
import { loadSettings } from '../../site/config.js';
import { type Library, perLibrary } from '../../site/library.js';
import { createLinks } from '../../site/links.js';
import { HOME, type Page, type StaticFile } from '../../site/page.js';
import type { BodyInput } from '../../site/reader.js';
import { asBoolean } from '../../text/data/data.js';
import { type FrontMatter, splitFrontMatter } from '../../text/data/front-matter.js';
import { readText } from '../../text/source-text.js';
import { outputUrl } from '../../text/urls.js';
import { renderBlogPage } from '../../theme/blog.js';
import { openFrame } from '../../theme/frame.js';
import { describeInput, type PageInput } from '../../theme/page-input.js';
import { isPageSource } from './addresses.js';
import { neighboursOf } from './arrange.js';
import { type PlainConfig, readConfig, readLayout } from './config.js';
import { describePage, type PlainPage } from './describe.js';
import { applyLayout } from './layout.js';

const PART_LABELS = { previous: 'Newer', next: 'Older' };
/** A layout's style sheet may narrow pictures and not expect them to have a height. */
const KEEP_PROPORTIONS = '<style>:where(img[sizes]){height:auto}</style>\n';

export function route(page: PlainPage, library: Library<PlainConfig>, root?: string): Route {
  const { settings, hasSidebar = suitsSidebar(library), hasPager } = library.config;
  const input = describeInput(page, library, PART_LABELS, root);
  if (!page.source && !page.title) input.page.title = settings.title ?? 'Home';
  if (!page.source && page.output === HOME) input.page.description = settings.description;
  if (hasSidebar && root === undefined) input.sidebar = library.navigation().locate(page.output).sidebar;

  // These links have no titles, so that a new title renders no other post again.
  const { older, newer } =
    (hasPager && page.published && !input.entries && neighboursOf(library).get(page)) || {};
  if (older) input.previous = { title: 'Previous post', url: outputUrl(older.output) };
  if (newer) input.next = { title: 'Next post', url: outputUrl(newer.output) };
  return renderRoute(wholePage, input, page.source);
}

/** A blog has no use for a sidebar, and nor has a site of a page or two. */
const suitsSidebar = perLibrary(
  ({ listed }: Library) =>
    listed.length > 2 && listed.filter(({ published }) => !published).length * 2 > listed.length,
);

const wholePage = defineRule('plain/page', async (context, input: PageInput) => {
  const frame = await openFrame(context, input);
  const { source = '' } = input.page;
  // Only the head of a schmaltz page is expanded for the library, and it may need the rest.
  if (SCHMALTZ.test(source))
    frame.page = { ...(await describeRendered(context, source)), output: input.page.output };
  const layout = await readLayout(context);
  if (!layout) return renderBlogPage(context, frame);
  const html = frame.body.html + (frame.hasSizedPictures ? KEEP_PROPORTIONS : '');
  return applyLayout(
    layout,
    { ...frame, body: { ...frame.body, html } },
    await readConfig(context, 'macros'),
  );
});

/** Describes a page as it is rendered, and not as the library has it. */
export async function describeRendered(context: RenderContext, path: string): Promise<Page> {
  const { timeZone } = await loadSettings(context);
  return describePage({ ...(await readPage(context, path)), path, report: () => {} }, timeZone);
}

export async function readPage(context: RenderContext, source: string): Promise<FrontMatter> {
  const text = SCHMALTZ.test(source)
    ? await context.derive(expandedFile, source)
    : await readText(context, source);
  return splitFrontMatter(source, text ?? '');
}

export const renderBody = (context: RenderContext, input: BodyInput): Promise<RenderedBody> =>
  renderMarkup(context, input.source, createLinks(context, input));

export async function renderMarkup(
  context: RenderContext,
  source: string,
  options: BodyOptions,
): Promise<RenderedBody> {
  const { values, body } = await readPage(context, source);
  const { includePath, hasMath } = await readConfig(context, 'markup');
  return (await markupFor(source)).render(context, body, {
    ...options,
    includePath,
    math: asBoolean(values.math) ?? hasMath,
  });
}

export function routeFile({ source }: StaticFile): Route | undefined {
  if (isPageSource(source)) return renderRoute(alternateOutput, source, source);
  return SCHMALTZ.test(source) ? renderRoute(expanded, source, source) : undefined;
}

/** A page's second output, such as subtext's gemtext. */
const alternateOutput = defineRule('plain/twin', async (context, source: string) => {
  const { body } = await readPage(context, source);
  const { includePath } = await readConfig(context, 'markup');
  return (await (await markupFor(source)).renderAlternateOutput?.(context, body, { includePath })) ?? '';
});

/** A schmaltz file that is not a page, such as `style.css.schmaltz`. */
const expanded = defineRule('plain/expanded', (context, source: string) =>
  context.derive(expandedFile, source),
);
