/** jekyll-readme-index: a README is the page of a folder that has no other. */

import { posix } from 'node:path';
import { HOME } from '../../../site/page.js';
import type { Arranging, Described } from '../../../site/reader.js';
import { groupOf, PAGES } from '../../../templates/view.js';
import { mergeTables } from '../../../text/data/data.js';
import { parentFolder } from '../../../text/urls.js';
import type { JekyllConfig, Structure } from '../config.js';
import type { Entry, JekyllPage } from '../entry.js';
import { escapePath } from '../permalinks.js';

export function isReadme(path: string, { markdownExtensions }: Structure): boolean {
  const { name, ext } = posix.parse(path.toLowerCase());
  return name === 'readme' && markdownExtensions.includes(ext);
}

export function asFolderIndex(page: JekyllPage): JekyllPage {
  const folder = parentFolder(page.path);
  const url = `/${escapePath(folder)}`;
  return {
    ...page,
    url,
    output: folder + HOME,
    params: mergeTables(page.params, { permalink: url }),
    fields: { ...page.fields, dir: url, url },
  };
}

/** Applies the two options that depend on whether a README's folder has an index of its own. */
export function settleReadmes(
  { pages, files }: Required<Described<JekyllPage>>,
  { config: { structure } }: Arranging<JekyllConfig>,
): Required<Described<JekyllPage>> {
  const { movesReadmes, removesReadmes } = structure.pluginOptions;
  if (!structure.plugins.includes('readme-index') || !(movesReadmes || removesReadmes))
    return { pages, files };

  const shown = [...pages.filter(({ isWithheld, doubt }) => !isWithheld && !doubt), ...files];
  const taken = new Set(shown.filter(({ isStandIn }) => !isStandIn).map(({ output }) => output));
  const isIndex = ({ path }: Entry): boolean =>
    isReadme(path, structure) && !taken.has(parentFolder(path) + HOME);
  const moves = (page: JekyllPage): boolean =>
    movesReadmes && groupOf(page.id) === PAGES && !page.isStandIn && isIndex(page);
  return {
    pages: pages.map((page) => (moves(page) ? asFolderIndex(page) : page)),
    files: removesReadmes ? files.filter((file) => !isIndex(file as Entry)) : files,
  };
}
