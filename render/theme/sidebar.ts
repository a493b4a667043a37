import type { SidebarItem } from '../site/navigation.js';
import { escapeHtml } from '../text/escape.js';
import { isAbsoluteUrl } from '../text/urls.js';

export function renderSidebar(items: SidebarItem[], linkTo: (url: string) => string): string {
  const rows = items.map(({ title, url, number, isCurrent, isClosed, children }) => {
    if (!title) return '<li class="separator"></li>\n';
    const label = (number ? `<b>${number}</b> ` : '') + escapeHtml(title);
    const own =
      url === undefined
        ? `<span>${label}</span>`
        : `<a href="${escapeHtml(isAbsoluteUrl(url) ? url : linkTo(url))}"${isCurrent ? ' aria-current="page"' : ''}>${label}</a>`;
    return `<li${isClosed ? ' class="closed"' : children ? ' class="open"' : ''}>${own}${children ? renderSidebar(children, linkTo) : ''}</li>\n`;
  });
  return `<ul>\n${rows.join('')}</ul>`;
}
