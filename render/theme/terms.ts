import { escapeHtml } from '../text/escape.js';
import { encodePath } from '../text/urls.js';
import type { Frame } from './frame.js';

export function renderTerms({ terms, linkTo }: Frame): string {
  const links = terms.map(
    ({ title, folder }) => `<a rel="tag" href="${linkTo(encodePath(folder))}">${escapeHtml(title)}</a>`,
  );
  return links.length > 0 ? `<p class="tags">${links.join(' ')}</p>\n` : '';
}
