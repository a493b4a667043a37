/** A folder of Markdown, with no set-up. */

import { feeds } from '../../generators/feeds/feeds.js';
import { pictures } from '../../generators/pictures/pictures.js';
import { search } from '../../generators/search/search.js';
import { sitemap } from '../../generators/sitemap.js';
import { SCHMALTZ } from '../../markup/registry.js';
import { defineDialect } from '../../site/dialect.js';
import { NOT_FOUND } from '../../site/page.js';
import { isSettingsFile } from '../../site/settings-file.js';
import { BACKUP_ENDING } from '../../site/visibility.js';
import { isHidden } from '../../text/urls.js';
import { isPageSource, place } from './addresses.js';
import { arrange } from './arrange.js';
import { LAYOUT, loadPlainConfig, type PlainConfig } from './config.js';
import { describe, type PlainPage } from './describe.js';
import { findMentions } from './mentions.js';
import { renderBody, route, routeFile } from './page.js';

export const dialect = defineDialect<PlainConfig, PlainPage>({
  name: 'plain',
  buildFolder: 'out',
  prefersFiles: true,
  loadConfig: loadPlainConfig,
  selects: (path) => !isHidden(path) && (isPageSource(path) || isStatic(path.replace(SCHMALTZ, ''))),
  describe,
  findMentions,
  place,
  arrange,
  renderBody,
  route,
  routeFile,
  notFoundPage: {
    output: NOT_FOUND,
    title: 'Page not found',
    description: 'There is nothing at this address.',
  },
  generators: [search, pictures, sitemap, feeds()],
});

/** An editor's backup of a source is no more public than the source is. */
function isStatic(output: string): boolean {
  const path = output.replace(BACKUP_ENDING, '');
  return (
    !isPageSource(path) && !SCHMALTZ.test(path) && !isSettingsFile(path) && path.toLowerCase() !== LAYOUT
  );
}
