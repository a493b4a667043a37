import { posix } from 'node:path';
import { defineRule, type Site } from '../../engine/dialect.js';
import { escapeHtml } from '../../markup/escape.js';
import { rewriteLinks } from '../../markup/html.js';
import { readText } from '../../markup/text.js';
import { strftime } from '../../markup/time.js';
import { encodePath, rootOf } from '../../markup/urls.js';
import { type DatedPage, factsOf, outputOf } from './facts.js';
import { expandMacros, formatDate, macro, SOURCE_ROOT, timeZone } from './macros.js';
import { renderMarkdown } from './markdown.js';

export const HEAD = '.kagami/head.htm';
export const TAIL = '.kagami/tail.htm';

export interface PageInput {
  source: string;
  /** For an `index.md`: the pages to list. */
  index?: DatedPage[];
  /** The way to the site's root, when the page is served at some other address than its own. */
  root?: string;
}

export const page = defineRule(
  'kagami/page',
  async (site, { source, index, root = rootOf(outputOf(source)) }: PageInput) => {
    const { html, lookUp } = await openPage(site, source, root);
    // Titles are text, so the index goes in after the macros are done.
    const whole = [
      await expandMacros((await template(site, HEAD)) + html, lookUp),
      index ? renderIndex(index, await site.derive(timeZone, null)) : '',
      await expandMacros(await template(site, TAIL), lookUp),
    ];
    return rewriteLinks(whole.join(''), (href, raw) => rewriteLink(site, href, raw, root));
  },
);

/** A page's HTML, and the value that each macro has on it. */
export async function openPage(
  site: Site,
  source: string,
  root: string,
  shorten = (text: string): string => text,
): Promise<{ html: string; lookUp(name: string): Promise<string> }> {
  const text = (await readText(site, source)) ?? '';
  const facts = factsOf(source, text, await site.derive(timeZone, null), (diagnostic) =>
    site.report(diagnostic),
  );
  const { html, contents } = renderMarkdown(shorten(text));

  async function lookUp(name: string): Promise<string> {
    if (name === 'TITLE') return escapeHtml(facts.title);
    if (name === 'TOC') return contents;
    if (name === 'CREATED') return formatDate(site, facts.created);
    if (name === 'UPDATED') return formatDate(site, facts.updated);
    const value = await site.derive(macro, name);
    return name === 'DOC_ROOT' && value === SOURCE_ROOT ? root : value;
  }
  return { html, lookUp };
}

async function template(site: Site, name: string): Promise<string> {
  const path = await site.tree.find(name);
  return (path && (await readText(site, path))) ?? '';
}

function renderIndex(pages: DatedPage[], zone: string): string {
  const items = pages.map(({ source, title, created, updated = created }) => {
    const [since, last] = [created, updated].map((time) => strftime('%B %Y', time, zone));
    const note = last === since ? '' : ` <span style="font-size: 85%;">(updated ${last})</span>`;
    const href = encodePath(posix.basename(outputOf(source)));
    return `<li><a href="${href}">${escapeHtml(title)}</a> — <em>${since}${note}</em></li>\n`;
  });
  return `<div class="index">\n${items.length > 0 ? `<ul>\n${items.join('')}</ul>\n` : ''}</div>\n`;
}

/** Takes links within the site from `.md` to `.htm`. `raw` still has its entities, so `&period;md` is left alone. */
async function rewriteLink(site: Site, href: string, raw: string, root: string): Promise<string> {
  let link = href;
  // A macro made from $DOC_ROOT holds the sandbox's path, which means nothing to a reader.
  if (link.startsWith(`${SOURCE_ROOT}/`) && (await site.derive(macro, 'DOC_ROOT')) === SOURCE_ROOT) {
    const isFolderOfSite = (await site.tree.kind('site')) ?? (await site.tree.kind('.src/site'));
    if (!isFolderOfSite) link = root + link.slice(SOURCE_ROOT.length);
  }
  if (!/^[^#?]*\.md([#?]|$)/i.test(raw)) return link;
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(link)) {
    const ownPrefixes = [await site.derive(macro, 'SITE_HOSTNAME'), await site.derive(macro, 'DOC_ROOT')];
    if (!ownPrefixes.some((prefix) => prefix && link.startsWith(prefix.replace(/\/?$/, '/')))) return link;
  }
  return link.replace(/\.md(?=[#?]|$)/i, '.htm');
}
