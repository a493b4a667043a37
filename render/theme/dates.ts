import { LRUCache } from 'lru-cache';
import type { Page } from '../site/page.js';
import type { Settings } from '../site/settings.js';
import type { PageDate } from '../text/data/dates.js';
import { escapeHtml } from '../text/escape.js';

const formats = new LRUCache<string, Intl.DateTimeFormat>({ max: 32 });

/** A day as the site's language writes it, in the site's time zone. A site without one shows the day in the date's own offset. */
export function formatDay({ time, offset = 0 }: PageDate, { language = 'en', timeZone }: Settings): string {
  const key = `${language} ${timeZone}`;
  const format =
    formats.get(key) ?? new Intl.DateTimeFormat(language, { dateStyle: 'long', timeZone: timeZone ?? 'UTC' });
  formats.set(key, format);
  return format.format(timeZone ? time : time + offset * 60_000);
}

export const renderDate = (date: PageDate, settings: Settings): string =>
  `<time datetime="${new Date(date.time).toISOString()}">${formatDay(date, settings)}</time>`;

/** A page's dates and authors, on one line. */
export function renderByline(
  { published, updated, authors = [] }: Partial<Page>,
  settings: Settings,
): string {
  const isSameDay = published && updated && formatDay(published, settings) === formatDay(updated, settings);
  const parts = [
    published && renderDate(published, settings),
    updated && !isSameDay && `updated ${renderDate(updated, settings)}`,
    escapeHtml(authors.join(', ')),
  ];
  return parts.filter(Boolean).join(' · ');
}
