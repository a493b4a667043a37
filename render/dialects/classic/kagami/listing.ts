import { posix } from 'node:path';
import { strftime } from '../../../text/data/strftime.js';
import { escapeHtml } from '../../../text/escape.js';
import { encodePath } from '../../../text/urls.js';
import type { ClassicPage } from '../catalog.js';

export function renderIndex(pages: ClassicPage[], zone: string): string {
  const items = pages.map(({ output, title, published, updated = published }) => {
    const since = strftime('%B %Y', published?.time ?? 0, zone);
    const last = strftime('%B %Y', updated?.time ?? 0, zone);
    const note = last === since ? '' : ` <span style="font-size: 85%;">(updated ${last})</span>`;
    const href = encodePath(posix.basename(output));
    return `<li><a href="${href}">${escapeHtml(title)}</a> — <em>${since}${note}</em></li>\n`;
  });
  return `<div class="index">\n${items.length > 0 ? `<ul>\n${items.join('')}</ul>\n` : ''}</div>\n`;
}
