/** A whole page: its content within its layouts. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { defineRule } from '../../contract/rule.js';
import { renderLiquid } from '../../templates/liquid/render.js';
import { asHash, type Hash, hashOf, toText } from '../../templates/liquid/values.js';
import { convertedContent, loadFinishedText, loadTextFor } from './content.js';
import { type Entry, entryGroup, PAGES, readField } from './entry.js';
import { makeLinksRelative } from './links.js';
import { isHtmlName } from './permalinks.js';
import { replaceWords } from './plugins/words.js';
import { isSass } from './sass.js';
import { layoutByName } from './sources.js';
import { deepMerge, restore, restoreShared } from './stored.js';
import { openView, prepareScopes } from './templates.js';
import type { SiteView } from './view.js';

export interface JekyllPageInput {
  id: string;
  /** The path to the site's root, for the 404 page. */
  root?: string;
}

export const jekyllPage = defineRule('jekyll/page', async (context, { id, root }: JekyllPageInput) => {
  let content = await context.derive(convertedContent, id);
  const loadText = loadTextFor(context, id, convertedContent);
  const view = await openView(context, id, (other, key) =>
    other === id && entryGroup(id) !== PAGES ? loadFinishedText(context, id, key) : loadText(other, key),
  );
  const own = view.own as Entry;
  const startScope = prepareScopes(view);
  const used = new Set<string>();
  let [name, fields, from]: [string, Hash, string] = [await chooseLayout(view, own), new Map(), own.source];
  for (; name && name !== 'none' && !used.has(name); ) {
    const layout = await context.derive(layoutByName, name);
    if (!layout) context.report(warning(`there is no layout called ${name}`, { path: from }));
    if (!layout) break;
    const layoutFields = asHash(restoreShared(layout.fields));
    used.add(name);
    fields = deepMerge(layoutFields, fields);
    content = await renderLiquid(startScope(hashOf({ content, layout: fields })), layout.body);
    [name, from] = [toText(layoutFields.get('layout') || ''), layout.body.path];
  }
  const output = own.name ?? '';
  return makeLinksRelative(view, isHtmlName(output) ? replaceWords(content, view) : content, output, root);
});

/** jekyll-default-layout gives a Markdown file that names none the first of these that there is. */
async function chooseLayout(view: SiteView, own: Entry): Promise<string> {
  const extension = posix.extname(own.path).toLowerCase();
  if (isSass(own.path)) return '';
  if (own.fields.some(([key]) => key === 'layout')) return toText(restore(readField(own, 'layout')) || '');
  if (!view.has('default-layout') || !view.settings.structure.markdownExtensions.includes(extension))
    return '';
  const group = entryGroup(own.id);
  const names = [
    ...(own.url === '/' ? ['home'] : []),
    group === PAGES ? 'page' : group === 'posts' ? 'post' : group,
    'default',
  ];
  for (const name of names) if (await view.context.derive(layoutByName, name)) return name;
  return '';
}
