/** The built-in theme. Its styles are inlined, so a page needs no other request. */

import { readAsset } from '../../../common/assets.js';
import type { RenderContext } from '../../contract/rule.js';
import { renderSearchBox } from '../../generators/search/search.js';
import type { RenderedBody } from '../../markup/markup.js';
import { escapeHtml } from '../../text/escape.js';
import { findTitleHeading, promoteHeading } from '../../text/title-heading.js';
import { renderToc } from '../../text/toc.js';
import { encodePath, outputUrl } from '../../text/urls.js';
import { fillTemplate, readStyles } from '../../theme/assets.js';
import { formatDay } from '../../theme/dates.js';
import { languageFields } from '../../theme/language.js';
import { renderSidebar } from '../../theme/sidebar.js';
import { feedLinks, renderHead } from './head.js';
import type { PageModel, PagerLink } from './page-model.js';
import { tagFolder } from './tags.js';

const THEME = readAsset(import.meta.url, 'theme.html');
const LISTING = readAsset(import.meta.url, 'listing.html');
const STYLES = readStyles(import.meta.url, '../../theme/reading.css', 'theme.css');

const SIDEBAR_STYLES = readStyles(import.meta.url, '../../theme/sidebar.css', 'sidebar.css');

const MIN_HEADINGS_FOR_MARGIN = 3;

export async function applyTheme(
  context: RenderContext,
  model: PageModel,
  { alone = false } = {},
): Promise<string> {
  const { input, settings, title, linkTo } = model;
  const { body, hasOwnTitle } = withTitle(model);
  const isHome = input.name === 'index.html';
  const siteTitle = settings.title;

  const hasMargin =
    !body.hasToc && body.headings.length - Number(body.opensWithTitle) >= MIN_HEADINGS_FOR_MARGIN;
  const icon = (await context.tree.find('favicon.svg')) ?? (await context.tree.find('favicon.ico'));

  return fillTemplate(THEME, {
    ...languageFields(settings.language),
    windowTitle: siteTitle && siteTitle !== title ? `${title} · ${siteTitle}` : title,
    head: renderHead(context, model),
    icon: icon ? linkTo(encodePath(icon)) : 'data:,',
    styles: input.sidebar ? STYLES + SIDEBAR_STYLES : STYLES,
    sidebar: input.sidebar && renderSidebar(input.sidebar, linkTo),
    home: !alone &&
      !(isHome && (siteTitle ?? title) === title) && { href: linkTo(''), label: siteTitle ?? 'Home' },
    search: alone ? '' : await renderSearchBox(context, linkTo),
    byline: byline(model),
    heading: !hasOwnTitle && title,
    lead: !input.source && model.description,
    contents: hasMargin && renderToc(body),
    content: body.html + (alone ? '' : renderTags(model)) + renderListing(model),
    feeds: feedLinks(model),
  });
}

/** Finds out whether the body shows the title itself. A lesser heading that is the title becomes the page's `h1`. */
function withTitle({ body, title, values }: PageModel): { body: RenderedBody; hasOwnTitle: boolean } {
  const heading = findTitleHeading(body.html);
  const hasOwnTitle =
    !!heading && (heading.text === title || (heading.level === 1 && heading.opensPage && !values.title));
  if (!hasOwnTitle) return { body, hasOwnTitle };
  const { opensPage, text } = heading;
  const html = promoteHeading(body.html, heading);
  return {
    body: {
      ...body,
      html,
      opensWithTitle: body.opensWithTitle || (opensPage && body.headings[0]?.text === text),
    },
    hasOwnTitle,
  };
}

/** An index's entries, and the links to what comes before and after. */
export function renderListing(model: PageModel): string {
  const { entries = [], previous, next } = model.input;
  const step = (to?: PagerLink): object | undefined =>
    to && { href: model.linkTo(outputUrl(to.name)), label: to.label };
  const [back, forward] = languageFields(model.settings.language).isRightToLeft ? '→←' : '←→';
  return fillTemplate(LISTING, {
    back,
    forward,
    hasEntries: entries.length > 0,
    entries: entries.map(({ name, title, created, createdOffset, description }) => ({
      href: model.linkTo(outputUrl(name)),
      title,
      date: created === undefined ? '' : ` ${timeElement(created, createdOffset, model)}`,
      description: description ?? '',
    })),
    pager: (previous ?? next) && { previous: step(previous), next: step(next) },
  });
}

export function renderTags({ tags, linkTo, input }: PageModel): string {
  const moved = new Map(input.movedTags);
  const links = tags.map(
    (tag) =>
      `<a rel="tag" href="${linkTo(encodePath(moved.get(tag) ?? tagFolder(tag)))}">${escapeHtml(tag)}</a>`,
  );
  return links.length > 0 && input.root === undefined ? `<p class="tags">${links.join(' ')}</p>\n` : '';
}

function byline(model: PageModel): string {
  const { created, updated, authors } = model;
  const parts = [
    created !== undefined && timeElement(created, model.createdOffset, model),
    updated !== undefined && `updated ${timeElement(updated, model.updatedOffset, model)}`,
    escapeHtml(authors.join(', ')),
  ];
  return parts.filter(Boolean).join(' · ');
}

function timeElement(time: number, offset: number | undefined, { settings }: PageModel): string {
  return `<time datetime="${new Date(time).toISOString()}">${formatDay(time, offset, settings)}</time>`;
}
