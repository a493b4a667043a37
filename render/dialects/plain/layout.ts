/** Fills a site's own `_layout.html`. */

import { renderSearchBox } from '../../generators/search/search.js';
import { asList, asText, lowerCaseKeys, type Table } from '../../text/data/data.js';
import { escapeHtml } from '../../text/escape.js';
import { renderToc } from '../../text/toc.js';
import { pathToRoot } from '../../text/urls.js';
import { renderPager } from '../../theme/blog.js';
import { formatDay } from '../../theme/dates.js';
import type { Frame } from '../../theme/frame.js';
import { renderHead } from '../../theme/head.js';
import { renderEntries, renderTerms } from '../../theme/lists.js';

const MACRO = /(?<!\$)\{([A-Za-z_][\w-]*)\}/g;
const MACRO_OR_CODE_TAG = new RegExp(`${MACRO.source}|<(/?)(?:script|style)\\b`, 'gi');

/**
 * It takes one pass. A name that has no value for this page is removed, except in scripts and styles, where braces
 * have a meaning of their own.
 */
export function applyLayout(layout: string, frame: Frame, macros: Table): string {
  const { page, settings, body, entries, root = pathToRoot(page.output) } = frame;
  const values = lowerCaseKeys(page.params);
  const listing = renderEntries(frame) + renderPager(frame);
  const builtIn: Record<string, string> = {
    CONTENT: body.html + (entries ? listing : ''),
    PAGER: entries ? '' : listing,
    HEAD: renderHead(frame),
    SEARCH: renderSearchBox(settings, frame.linkTo),
    TAG_LINKS: renderTerms(frame),
    TITLE: escapeHtml(page.title),
    TOC: renderToc(body),
    CREATED: page.published ? formatDay(page.published, settings) : '',
    UPDATED: page.updated ? formatDay(page.updated, settings) : '',
    DOC_ROOT: escapeHtml(root),
    SITE_TITLE: escapeHtml(settings.title ?? ''),
  };

  const expandName = (name: string, isInCode: boolean): string | undefined => {
    const key = name.toLowerCase();
    if (Object.hasOwn(builtIn, name)) return builtIn[name];
    if (Object.hasOwn(values, key)) return escapeHtml(asList(values[key]).join(', '));
    // The site's macros are its author's HTML, as the layout is.
    if (Object.hasOwn(macros, key)) return asText(macros[key]) ?? '';
    return isInCode ? undefined : (builtIn[name.toUpperCase()] ?? '');
  };

  let isInCode = false;
  return layout.replace(MACRO_OR_CODE_TAG, (raw, name: string | undefined, slash: string) => {
    if (name) return expandName(name, isInCode) ?? raw;
    isInCode = !slash;
    return raw;
  });
}
