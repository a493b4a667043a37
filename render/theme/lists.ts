/** The lists that follow a page's text, in every layout. */

import { readAsset } from '../../common/assets.js';
import { escapeHtml } from '../text/escape.js';
import { encodePath, outputUrl } from '../text/urls.js';
import { fillTemplate } from './assets.js';
import { renderDate } from './dates.js';
import type { Frame } from './frame.js';

const LISTING = readAsset(import.meta.url, 'listing.html');

export function renderEntries({ entries = [], settings, linkTo }: Frame): string {
  const items = entries.map(({ output, title, published, description }) => ({
    href: linkTo(outputUrl(output)),
    title,
    date: published ? ` ${renderDate(published, settings)}` : '',
    description: description ?? '',
  }));
  return items.length > 0 ? fillTemplate(LISTING, { items }) : '';
}

export function renderTerms({ terms, linkTo }: Frame): string {
  const links = terms.map(
    ({ title, folder }) => `<a rel="tag" href="${linkTo(encodePath(folder))}">${escapeHtml(title)}</a>`,
  );
  return links.length > 0 ? `<p class="tags">${links.join(' ')}</p>\n` : '';
}
