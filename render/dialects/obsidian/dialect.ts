/** An Obsidian vault. */

import { defineDialect } from '../../site/dialect.js';
import { manualLayout } from '../../theme/manual.js';
import { arrange } from './arrange.js';
import { renderBody } from './body.js';
import { loadVaultConfig, type VaultConfig } from './config.js';
import { describe } from './describe.js';
import { holdBackAttachments, type Note, selects } from './selection.js';

export const dialect = defineDialect<VaultConfig, Note>({
  ...manualLayout(),
  name: 'obsidian',
  buildFolder: 'out',
  loadConfig: loadVaultConfig,
  selects,
  describe,
  complete: holdBackAttachments,
  arrange,
  renderBody,
});
