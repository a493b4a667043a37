import { defineRule } from '../../engine/dialect.js';
import { PAGE_PATTERN } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz.js';
import type { DocumentInput } from '../registry.js';
import { composeSheet } from './page.js';
import { applyTheme } from './theme.js';

/** One page with no site around it. */
export const document = defineRule('plain/document', async (site, { source, fragment }: DocumentInput) => {
  if (!PAGE_PATTERN.test(source)) return site.derive(expandedFile, source);
  const sheet = await composeSheet(site, { name: 'document.html', source }, { keepLinks: true, fragment });
  return fragment ? sheet.body.html : applyTheme(site, sheet, { alone: true });
});
