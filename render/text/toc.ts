import { escapeHtml } from './escape.js';

/** Headings as nested lists of links. A skipped level nests one step, not two. */
export function renderHeadingList(headings: Heading[]): string {
  const open: number[] = [];
  let html = '';
  for (const { level, id, text } of headings) {
    while (open.length > 1 && level <= (open.at(-2) as number)) {
      html += '</li>\n</ul>\n';
      open.pop();
    }
    if (level > (open.at(-1) ?? 0)) {
      html += `${open.length > 0 ? '\n' : ''}<ul>\n`;
    } else {
      html += '</li>\n';
      open.pop();
    }
    open.push(level);
    html += `<li><a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>`;
  }
  return html + '</li>\n</ul>\n'.repeat(open.length);
}

/** A page's table of contents, which leaves out the heading that is its title. */
export function renderToc(body: { headings: Heading[]; opensWithTitle?: boolean }): string {
  const listed = body.headings.slice(body.opensWithTitle ? 1 : 0);
  return listed.length === 0
    ? ''
    : `<nav class="toc" aria-label="Contents">\n${renderHeadingList(listed)}</nav>\n`;
}

export interface Heading {
  level: number;
  id: string;
  text: string;
}
