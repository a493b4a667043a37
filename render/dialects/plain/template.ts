import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import { renderSearchBox } from '../../generators/search/search.js';
import { asList, asText, isTable, lowerCaseKeys } from '../../text/data/fields.js';
import { escapeHtml } from '../../text/escape.js';
import { readText } from '../../text/source-text.js';
import { renderToc } from '../../text/toc.js';
import { formatDay } from '../../theme/dates.js';
import { renderHead } from './head.js';
import type { PageModel } from './page-model.js';
import { renderListing, renderTags } from './theme.js';

export const LAYOUT = '_layout.html';

const MACRO = /(?<!\$)\{([A-Za-z_][\w-]*)\}/g;
const MACRO_OR_CODE_TAG = new RegExp(`${MACRO.source}|<(/?)(?:script|style)\\b`, 'gi');

export async function readLayout(context: RenderContext): Promise<string | undefined> {
  const path = await context.tree.find(LAYOUT);
  return path && readText(context, path);
}

export const hasSearchBox = defineRule('plain/has-search-box', async (context, _: null) =>
  /\{SEARCH\}/i.test((await readLayout(context)) || '{SEARCH}'),
);

/** Whether the layout links posts to their neighbours. If not, posts do not depend on their neighbours. */
export const hasPager = defineRule('plain/has-pager', async (context, _: null) =>
  /\{PAGER\}/i.test((await readLayout(context)) || '{PAGER}'),
);

/**
 * Fills a site's own layout, in one pass. A name that has no value for this page is removed, except in
 * scripts and styles, where braces have a meaning of their own.
 */
export async function applyLayout(context: RenderContext, layout: string, model: PageModel): Promise<string> {
  const listing = renderListing(model);
  const isIndex = model.input.entries !== undefined;
  const { settings, values, created, updated } = model;
  const macros = isTable(settings.values.macros) ? lowerCaseKeys(settings.values.macros) : {};
  const builtIn: Record<string, string> = {
    CONTENT: model.body.html + (isIndex ? listing : ''),
    PAGER: isIndex ? '' : listing,
    HEAD: renderHead(context, model),
    SEARCH: await renderSearchBox(context, model.linkTo),
    TAG_LINKS: renderTags(model),
    TITLE: escapeHtml(model.title),
    TOC: renderToc(model.body),
    CREATED: created === undefined ? '' : formatDay(created, model.createdOffset, settings),
    UPDATED: updated === undefined ? '' : formatDay(updated, model.updatedOffset, settings),
    DOC_ROOT: escapeHtml(model.root),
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
