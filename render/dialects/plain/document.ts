import { defineRule } from '../../engine/dialect.js';
import type { DocumentInput } from '../registry.js';
import { composeSheet } from './page.js';
import { applyTheme } from './theme.js';

/** One page with no site around it. */
export const document = defineRule('plain/document', async (site, { source, fragment }: DocumentInput) => {
  const sheet = await composeSheet(site, { name: 'document.html', source }, { keepLinks: true });
  return fragment ? sheet.body.html : applyTheme(site, sheet, sheet.body.html, { alone: true });
});
