/** A whole page: its content within its layouts. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { defineRule } from '../../contract/rule.js';
import { improvePictures } from '../../generators/pictures/pictures.js';
import { renderSearchBox } from '../../generators/search/search.js';
import { linkerFrom } from '../../site/links.js';
import { renderLiquid } from '../../templates/liquid/render.js';
import { hashOf, toText } from '../../templates/liquid/values.js';
import { groupOf, PAGES, type PageId } from '../../templates/view.js';
import { mergeTables, type Table } from '../../text/data/data.js';
import { convertedContent, loadFinishedText, loadTextFor } from './content.js';
import { makeLinksRelative } from './links.js';
import { isHtmlName } from './permalinks.js';
import { replaceWords } from './plugins/words.js';
import { isSass } from './sass.js';
import { withSearchBox } from './search-box.js';
import { type Layout, layoutByName } from './sources.js';
import { prepareScopes } from './templates.js';
import { valueAt } from './values.js';
import { type JekyllView, type OwnPage, openView } from './view.js';

interface JekyllPageInput {
  id: PageId;
  /** The path to the site's root, for the 404 page. */
  root?: string;
}

export const jekyllPage = defineRule('jekyll/page', async (context, { id, root }: JekyllPageInput) => {
  let content = await context.derive(convertedContent, id);
  const loadText = loadTextFor(context, id, convertedContent);
  const view = await openView(context, id, (other, key) =>
    other === id && groupOf(id) !== PAGES ? loadFinishedText(context, id, key) : loadText(other, key),
  );
  const own = view.own as OwnPage;
  const startScope = prepareScopes(view);
  let fields: Table = {};
  for (const layout of await layoutChain(view, own)) {
    fields = mergeTables(layout.fields, fields);
    content = await renderLiquid(startScope(hashOf({ content, layout: view.toLiquid(fields) })), layout.body);
  }

  const { output } = own;
  if (!isHtmlName(output)) return makeLinksRelative(view, content, output, root);
  const html = await makeLinksRelative(view, replaceWords(content, view), output, root);
  const { settings } = view.config;
  const withPictures =
    settings.resizesPictures && root === undefined ? await improvePictures(context, html, output) : html;
  return settings.hasSearch
    ? withSearchBox(withPictures, renderSearchBox(settings, linkerFrom({ output, root })))
    : withPictures;
});

/** A page's layout, and then each layout's own, until one has none or would repeat. */
async function layoutChain(view: JekyllView, own: OwnPage): Promise<Layout[]> {
  const chain = new Map<string, Layout>();
  let name = await chooseLayout(view, own);
  let path = own.source;
  while (name && name !== 'none' && !chain.has(name)) {
    const layout = await view.context.derive(layoutByName, name);
    if (!layout) {
      view.context.report(warning(`there is no layout called ${name}`, { path }));
      break;
    }
    chain.set(name, layout);
    name = layoutName(layout.fields);
    path = layout.body.path;
  }
  return [...chain.values()];
}

const layoutName = (fields: Table): string => toText(valueAt(fields, 'layout') || '');

/** jekyll-default-layout gives a Markdown file that names none the first of these that there is. */
async function chooseLayout(view: JekyllView, { id, path, url, fields }: OwnPage): Promise<string> {
  if (isSass(path)) return '';
  if ('layout' in fields) return layoutName(fields);
  const isMarkdown = view.config.structure.markdownExtensions.includes(posix.extname(path).toLowerCase());
  if (!view.has('default-layout') || !isMarkdown) return '';
  const ofGroup = groupOf(id)
    .replace(PAGES, 'page')
    .replace(/^posts$/, 'post');
  for (const name of [...(url === '/' ? ['home'] : []), ofGroup, 'default'])
    if (await view.context.derive(layoutByName, name)) return name;
  return '';
}
