import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { escapeHtml } from '../../../text/escape.js';
import { rewriteLinks } from '../../../text/html.js';
import { readSource } from '../../../text/source-text.js';
import { pathToRoot } from '../../../text/urls.js';
import type { ClassicPage } from '../catalog.js';
import { describePage, outputName } from './catalog.js';
import { rewriteLink } from './links.js';
import { renderIndex } from './listing.js';
import { renderBody } from './markdown.js';
import { formatDate, macro, SOURCE_ROOT, timeZone } from './settings.js';
import { expandMacros, HEAD, readTemplate, TAIL } from './template.js';

export interface PageInput {
  source: string;
  /** For an `index.md`: the pages to list. */
  index?: ClassicPage[];
  /** The relative path to the site's root, for a page that is served at another address, as the 404 page is. */
  root?: string;
}

export const page = defineRule(
  'kagami/page',
  async (context, { source, index, root = pathToRoot(outputName(source)) }: PageInput) => {
    const { html, lookUp } = await openPage(context, source, root);
    // The index is added after macro expansion, so that a title is never expanded.
    const whole = [
      await expandMacros((await readTemplate(context, HEAD)) + html, lookUp),
      index ? renderIndex(index, await context.derive(timeZone, null)) : '',
      await expandMacros(await readTemplate(context, TAIL), lookUp),
    ];
    return rewriteLinks(whole.join(''), (href, raw) => rewriteLink(context, href, raw, root));
  },
);

/** A page's HTML, and the value that each macro has on it. */
export async function openPage(
  context: RenderContext,
  source: string,
  root: string,
  shorten = (text: string): string => text,
): Promise<{ html: string; lookUp(name: string): Promise<string> }> {
  const written = await readSource(context, source);
  const metadata = describePage(written, await context.derive(timeZone, null), context.report);
  const { html, contents } = await renderBody({ ...written, text: shorten(written.text) });

  async function lookUp(name: string): Promise<string> {
    if (name === 'TITLE') return escapeHtml(metadata.title);
    if (name === 'TOC') return contents;
    if (name === 'CREATED') return formatDate(context, metadata.published?.time);
    if (name === 'UPDATED') return formatDate(context, metadata.updated?.time);
    const value = await context.derive(macro, name);
    return name === 'DOC_ROOT' && value === SOURCE_ROOT ? root : value;
  }
  return { html, lookUp };
}
