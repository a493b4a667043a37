/** The built-in theme. Its styles are inlined, so a page needs no other request. */

import { readAsset } from '../../../common/assets.js';
import type { RenderContext } from '../../contract/rule.js';
import { escapeHtml } from '../../text/escape.js';
import { renderToc } from '../../text/toc.js';
import { encodePath, outputUrl } from '../../text/urls.js';
import { fillTemplate, readStyles } from '../theme/assets.js';
import { formatDay } from './dates.js';
import { feedLinks, renderHead } from './head.js';
import type { PageModel, PagerLink } from './page-model.js';
import { tagFolder } from './tags.js';

const THEME = readAsset(import.meta.url, 'theme.html');
const LISTING = readAsset(import.meta.url, 'listing.html');
const STYLES = readStyles(import.meta.url, '../theme/reading.css', 'theme.css');

const MIN_HEADINGS_FOR_MARGIN = 3;

export async function applyTheme(
  context: RenderContext,
  model: PageModel,
  { alone = false } = {},
): Promise<string> {
  const { input, settings, title, body, linkTo } = model;
  const isHome = input.name === 'index.html';
  const siteTitle = settings.title;
  const hasOwnTitle = body.opensWithTitle && (!model.values.title || body.headings[0]?.text === title);
  const hasMargin =
    !body.hasToc && body.headings.length - Number(body.opensWithTitle) >= MIN_HEADINGS_FOR_MARGIN;
  const icon = (await context.tree.find('favicon.svg')) ?? (await context.tree.find('favicon.ico'));

  return fillTemplate(THEME, {
    language: settings.language ?? 'en',
    windowTitle: siteTitle && siteTitle !== title ? `${title} · ${siteTitle}` : title,
    head: renderHead(context, model),
    icon: icon ? linkTo(encodePath(icon)) : 'data:,',
    styles: STYLES,
    home: !alone &&
      !(isHome && (siteTitle ?? title) === title) && { href: linkTo(''), label: siteTitle ?? 'Home' },
    byline: byline(model),
    heading: !hasOwnTitle && title,
    lead: !input.source && model.description,
    contents: hasMargin && renderToc(body),
    content: body.html + (alone ? '' : renderTags(model)) + renderListing(model),
    feeds: feedLinks(model),
  });
}

/** An index's entries, and the links to what comes before and after. */
export function renderListing(model: PageModel): string {
  const { entries = [], previous, next } = model.input;
  const step = (to?: PagerLink): object | undefined =>
    to && { href: model.linkTo(outputUrl(to.name)), label: to.label };
  return fillTemplate(LISTING, {
    hasEntries: entries.length > 0,
    entries: entries.map(({ name, title, created, description }) => ({
      href: model.linkTo(outputUrl(name)),
      title,
      date: created === undefined ? '' : ` ${timeElement(created, model)}`,
      description: description ?? '',
    })),
    pager: (previous ?? next) && { previous: step(previous), next: step(next) },
  });
}

export function renderTags({ tags, linkTo, input }: PageModel): string {
  const links = tags.map(
    (tag) => `<a rel="tag" href="${linkTo(encodePath(tagFolder(tag)))}">${escapeHtml(tag)}</a>`,
  );
  return links.length > 0 && input.root === undefined ? `<p class="tags">${links.join(' ')}</p>\n` : '';
}

function byline(model: PageModel): string {
  const { created, updated, authors } = model;
  const parts = [
    created !== undefined && timeElement(created, model),
    updated !== undefined && `updated ${timeElement(updated, model)}`,
    escapeHtml(authors.join(', ')),
  ];
  return parts.filter(Boolean).join(' · ');
}

function timeElement(time: number, { settings }: PageModel): string {
  return `<time datetime="${new Date(time).toISOString()}">${formatDay(time, settings)}</time>`;
}
