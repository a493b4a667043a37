/** MkDocs: `mkdocs.yml`, and a folder of Python-Markdown. */

import { defineDialect } from '../../site/dialect.js';
import type { Page } from '../../site/page.js';
import { manualLayout } from '../../theme/manual.js';
import { arrange } from './arrange.js';
import { renderBody } from './body.js';
import type { MkDocsConfig } from './config.js';
import { loadMkDocsConfig } from './config.js';
import { complete, describe } from './describe.js';
import { selects } from './selection.js';

export const dialect = defineDialect<MkDocsConfig, Page>({
  ...manualLayout(),
  name: 'mkdocs',
  buildFolder: 'site',
  loadConfig: loadMkDocsConfig,
  selects,
  describe,
  complete,
  arrange,
  renderBody,
});
