/** The theme's layout for a blog or a few pages. Its styles are inlined, so a page needs no other request. */

import { readAsset } from '../../common/assets.js';
import type { RenderContext } from '../contract/rule.js';
import { renderSearchBox } from '../generators/search/search.js';
import type { RenderedBody } from '../markup/markup.js';
import type { SidebarItem } from '../site/navigation.js';
import { HOME } from '../site/page.js';
import { asText, lowerCaseKeys } from '../text/data/data.js';
import { findTitleHeading, promoteHeading } from '../text/title-heading.js';
import { renderToc } from '../text/toc.js';
import { encodePath } from '../text/urls.js';
import { fillTemplate, readStyles } from './assets.js';
import { renderByline } from './dates.js';
import { type Frame, linkToFile } from './frame.js';
import { feedLinks, renderHead } from './head.js';
import { languageFields } from './language.js';
import { renderEntries, renderTerms } from './lists.js';
import { renderSidebar } from './sidebar.js';

const TEMPLATE = readAsset(import.meta.url, 'blog.html');
const PAGER = readAsset(import.meta.url, 'blog-pager.html');
const SIDEBAR_STYLES = readStyles(import.meta.url, 'sidebar.css', 'blog-sidebar.css');
export const BLOG_STYLES = readStyles(import.meta.url, 'reading.css', 'blog.css');

const MIN_HEADINGS_FOR_MARGIN = 3;

/** `isAlone` is for a document that belongs to no site. */
export async function renderBlogPage(
  context: RenderContext,
  frame: Frame,
  { isAlone = false } = {},
): Promise<string> {
  const { page, settings, sidebar, linkTo } = frame;
  const { title } = page;
  const { body, hasOwnTitle } = withTitle(frame);
  const siteTitle = settings.title;
  const logo = settings.logo && linkToFile(frame, settings.logo);
  const repeatsSiteTitle = page.output === HOME && (siteTitle ?? title) === title;
  const hasMargin =
    !body.hasToc && body.headings.length - (body.opensWithTitle ? 1 : 0) >= MIN_HEADINGS_FOR_MARGIN;
  const icon = (await context.tree.find('favicon.svg')) ?? (await context.tree.find('favicon.ico'));

  return fillTemplate(TEMPLATE, {
    ...languageFields(settings.language),
    accent: settings.accent,
    windowTitle: siteTitle && siteTitle !== title ? `${title} · ${siteTitle}` : title,
    head: renderHead(frame),
    icon: icon ? linkTo(encodePath(icon)) : logo || 'data:,',
    styles: sidebar ? BLOG_STYLES + SIDEBAR_STYLES : BLOG_STYLES,
    sidebar: sidebar && renderSidebar(sidebar, linkTo),
    home: !isAlone && (logo || !repeatsSiteTitle) && { href: linkTo(''), label: siteTitle ?? 'Home', logo },
    search: isAlone ? '' : renderSearchBox(settings, linkTo),
    byline: renderByline(page, settings),
    heading: !hasOwnTitle && title,
    lead: !page.source && page.description,
    contents: hasMargin && renderToc(body),
    content: body.html + renderTerms(frame) + renderEntries(frame) + renderPager(frame),
    feeds: feedLinks(frame),
  });
}

/** Finds out whether the body shows the title itself. A lesser heading that is the title becomes the page's `h1`. */
function withTitle({ body, page }: Frame): { body: RenderedBody; hasOwnTitle: boolean } {
  const heading = findTitleHeading(body.html);
  const standsForTitle =
    heading?.level === 1 && heading.opensPage && !asText(lowerCaseKeys(page.params).title);
  if (!heading || (heading.text !== page.title && !standsForTitle)) return { body, hasOwnTitle: false };
  const opensWithTitle =
    body.opensWithTitle || (heading.opensPage && body.headings[0]?.text === heading.text);
  return { body: { ...body, html: promoteHeading(body.html, heading), opensWithTitle }, hasOwnTitle: true };
}

/** The links to what comes before and after. */
export function renderPager({ previous, next, settings, linkTo }: Frame): string {
  const step = (to?: SidebarItem): object | undefined =>
    to && { href: linkTo(to.url ?? ''), label: to.title };
  const [back, forward] = languageFields(settings.language).isRightToLeft ? '→←' : '←→';
  return previous || next
    ? fillTemplate(PAGER, { back, forward, previous: step(previous), next: step(next) })
    : '';
}
