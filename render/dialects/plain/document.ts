import type { DocumentInput } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { PAGE_PATTERN } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz/expand.js';
import { buildPageModel, readPage } from './page.js';
import { applyTheme } from './theme.js';

/** Renders one page on its own, for `POST /render/document`. */
export const document = defineRule('plain/document', async (context, { source, fragment }: DocumentInput) => {
  if (!PAGE_PATTERN.test(source)) return context.derive(expandedFile, source);
  for (const diagnostic of (await readPage(context, source)).diagnostics) context.report(diagnostic);
  const model = await buildPageModel(
    context,
    { name: 'document.html', source },
    { keepLinks: true, fragment },
  );
  return fragment ? model.body.html : applyTheme(context, model, { alone: true });
});
