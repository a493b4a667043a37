/** The built-in theme. Its styles are in each page, so a page needs no other request at any address. */

import type { Site } from '../../engine/dialect.js';
import { fillTemplate, readAsset, readStyles } from '../../markup/assets.js';
import { contentsOf } from '../../markup/contents.js';
import { escapeHtml } from '../../markup/escape.js';
import { encodePath, urlOf } from '../../markup/urls.js';
import { formatDay } from './dates.js';
import { feedLinks, renderHead } from './head.js';
import type { Sheet, Step } from './page.js';
import { folderOfTag } from './tags.js';

const THEME = readAsset(import.meta.url, 'theme.html');
const LISTING = readAsset(import.meta.url, 'listing.html');
const STYLES = readStyles(import.meta.url, '../reading.css', 'theme.css');

const MIN_HEADINGS_FOR_MARGIN = 3;

export async function applyTheme(site: Site, sheet: Sheet, { alone = false } = {}): Promise<string> {
  const { input, settings, title, body, linkTo } = sheet;
  const isHome = input.name === 'index.html';
  const siteTitle = settings.title;
  const hasOwnTitle = body.opensWithTitle && (!sheet.values.title || body.headings[0]?.text === title);
  const hasMargin =
    !body.hasContents && body.headings.length - Number(body.opensWithTitle) >= MIN_HEADINGS_FOR_MARGIN;
  const icon = (await site.tree.find('favicon.svg')) ?? (await site.tree.find('favicon.ico'));

  return fillTemplate(THEME, {
    language: settings.language ?? 'en',
    windowTitle: siteTitle && siteTitle !== title ? `${title} · ${siteTitle}` : title,
    head: renderHead(site, sheet),
    icon: icon ? linkTo(encodePath(icon)) : 'data:,',
    styles: STYLES,
    home: !alone &&
      !(isHome && (siteTitle ?? title) === title) && { href: linkTo(''), label: siteTitle ?? 'Home' },
    byline: byline(sheet),
    heading: !hasOwnTitle && title,
    lead: !input.source && sheet.description,
    contents: hasMargin && contentsOf(body),
    content: body.html + (alone ? '' : renderTags(sheet)) + renderListing(sheet),
    feeds: feedLinks(sheet),
  });
}

/** An index's entries, and the links to what comes before and after. */
export function renderListing(sheet: Sheet): string {
  const { entries = [], back, onward } = sheet.input;
  const step = (to?: Step): object | undefined =>
    to && { href: sheet.linkTo(urlOf(to.name)), label: to.label };
  return fillTemplate(LISTING, {
    hasEntries: entries.length > 0,
    entries: entries.map(({ name, title, created, description }) => ({
      href: sheet.linkTo(urlOf(name)),
      title,
      date: created === undefined ? '' : ` ${timeElement(created, sheet)}`,
      description: description ?? '',
    })),
    pager: (back ?? onward) && { back: step(back), onward: step(onward) },
  });
}

export function renderTags({ tags, linkTo, input }: Sheet): string {
  const links = tags.map(
    (tag) => `<a rel="tag" href="${linkTo(encodePath(folderOfTag(tag)))}">${escapeHtml(tag)}</a>`,
  );
  return links.length > 0 && input.root === undefined ? `<p class="tags">${links.join(' ')}</p>\n` : '';
}

function byline(sheet: Sheet): string {
  const { created, updated, authors } = sheet;
  const parts = [
    created !== undefined && timeElement(created, sheet),
    updated !== undefined && `updated ${timeElement(updated, sheet)}`,
    escapeHtml(authors.join(', ')),
  ];
  return parts.filter(Boolean).join(' · ');
}

function timeElement(time: number, { settings }: Sheet): string {
  return `<time datetime="${new Date(time).toISOString()}">${formatDay(time, settings)}</time>`;
}
