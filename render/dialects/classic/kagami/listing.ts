import { posix } from 'node:path';
import { strftime } from '../../../text/data/strftime.js';
import { escapeHtml } from '../../../text/escape.js';
import { encodePath } from '../../../text/urls.js';
import type { DatedPage } from './catalog.js';
import { outputName } from './catalog.js';

export function renderIndex(pages: DatedPage[], zone: string): string {
  const items = pages.map(({ source, title, created, updated = created }) => {
    const [since, last] = [created, updated].map((time) => strftime('%B %Y', time, zone));
    const note = last === since ? '' : ` <span style="font-size: 85%;">(updated ${last})</span>`;
    const href = encodePath(posix.basename(outputName(source)));
    return `<li><a href="${href}">${escapeHtml(title)}</a> — <em>${since}${note}</em></li>\n`;
  });
  return `<div class="index">\n${items.length > 0 ? `<ul>\n${items.join('')}</ul>\n` : ''}</div>\n`;
}
