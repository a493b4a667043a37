/** The files of a plain site that are not pages. */

import { type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { definePictures } from '../../generators/pictures/pictures.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz/expand.js';
import { isSettingsFile } from '../../site/settings-file.js';
import { staticFile } from '../classic/static-files.js';
import { isPageSource } from './addresses.js';
import { loadCatalog } from './catalog.js';
import { belongsToDraft } from './drafts.js';
import { LAYOUT } from './template.js';

/** An editor's backup of a source is no more public than the source is. */
export function isStatic(name: string): boolean {
  const path = name.replace(/(~|#|\.bak|\.orig)$/, '');
  return (
    !isPageSource(path) && !SCHMALTZ.test(path) && !isSettingsFile(path) && path.toLowerCase() !== LAYOUT
  );
}

/** A schmaltz file that is not a page, such as `style.css.schmaltz`. */
const expanded = defineRule('plain/expanded', (context, source: string) =>
  context.derive(expandedFile, source),
);

export async function fileRoute(context: RoutingContext, name: string): Promise<Route | undefined> {
  if (!isStatic(name)) return undefined;
  const source = await context.tree.find(`${name}.schmaltz`);
  const isExpanded = source?.startsWith(name) && !isPageSource(source);
  const route =
    source && isExpanded ? renderRoute(expanded, source, source) : await staticFile(context, name);
  const isKeptBack =
    route && name.includes('/') && (await belongsToDraft(context, (await loadCatalog(context)).drafts, name));
  return isKeptBack ? undefined : route;
}

export const pictures = definePictures('plain', fileRoute);
