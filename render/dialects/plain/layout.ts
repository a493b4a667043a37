import { defineRule, type Site } from '../../engine/dialect.js';
import { contentsOf } from '../../markup/contents.js';
import { escapeHtml } from '../../markup/escape.js';
import { foldKeys, isTable, listOf, textOf } from '../../markup/fields.js';
import { readText } from '../../markup/text.js';
import { formatDay } from './dates.js';
import { renderHead } from './head.js';
import type { Sheet } from './page.js';
import { renderListing, renderTags } from './theme.js';

export const LAYOUT = '_layout.html';

const MACRO = /(?<!\$)\{([A-Za-z_][\w-]*)\}/g;
const MACRO_OR_CODE_TAG = new RegExp(`${MACRO.source}|<(/?)(?:script|style)\\b`, 'gi');

export async function readLayout(site: Site): Promise<string | undefined> {
  const path = await site.tree.find(LAYOUT);
  return path && readText(site, path);
}

/** Whether posts link to their neighbours. Where they do not, they need not depend on them. */
export const hasPager = defineRule('plain/has-pager', async (site, _: null) =>
  /\{PAGER\}/i.test((await readLayout(site)) || '{PAGER}'),
);

/**
 * Fills a site's own layout, in one pass. A name that has no value for this page is removed, except in
 * scripts and styles, where braces have a meaning of their own.
 */
export function applyLayout(site: Site, layout: string, sheet: Sheet): string {
  const listing = renderListing(sheet);
  const isIndex = sheet.input.entries !== undefined;
  const { settings, values, created, updated } = sheet;
  const macros = isTable(settings.values.macros) ? foldKeys(settings.values.macros) : {};
  const builtIn: Record<string, string> = {
    CONTENT: sheet.body.html + (isIndex ? listing : ''),
    PAGER: isIndex ? '' : listing,
    HEAD: renderHead(site, sheet),
    TAG_LINKS: renderTags(sheet),
    TITLE: escapeHtml(sheet.title),
    TOC: contentsOf(sheet.body),
    CREATED: created === undefined ? '' : formatDay(created, settings),
    UPDATED: updated === undefined ? '' : formatDay(updated, settings),
    DOC_ROOT: escapeHtml(sheet.root),
    SITE_TITLE: escapeHtml(settings.title ?? ''),
  };

  const expansionOf = (name: string, isInCode: boolean): string | undefined => {
    const key = name.toLowerCase();
    if (Object.hasOwn(builtIn, name)) return builtIn[name];
    if (Object.hasOwn(values, key)) return escapeHtml(listOf(values[key]).join(', '));
    // The site's macros are its author's HTML, as the layout is.
    if (Object.hasOwn(macros, key)) return textOf(macros[key]) ?? '';
    return isInCode ? undefined : (builtIn[name.toUpperCase()] ?? '');
  };

  let isInCode = false;
  return layout.replace(MACRO_OR_CODE_TAG, (typed, name: string | undefined, slash: string) => {
    if (name) return expansionOf(name, isInCode) ?? typed;
    isInCode = !slash;
    return typed;
  });
}
