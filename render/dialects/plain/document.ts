// The shared rules find the reader by its name, so it must have been defined.

import type { DocumentInput } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { PAGE_PATTERN } from '../../markup/registry.js';
import { expandedFile } from '../../markup/schmaltz/expand.js';
import { linkerFrom } from '../../site/links.js';
import { renderBlogPage } from '../../theme/blog.js';
import { describeRendered, readPage, renderMarkup } from './page.js';
import './dialect.js';

/** Renders one page on its own, for `POST /render/document`. Its links stay as they were typed. */
export const document = defineRule('plain/document', async (context, { source, fragment }: DocumentInput) => {
  if (!PAGE_PATTERN.test(source)) return context.derive(expandedFile, source);
  for (const diagnostic of (await readPage(context, source)).diagnostics) context.report(diagnostic);
  const body = await renderMarkup(context, source, { fragment });
  if (fragment) return body.html;
  const page = { ...(await describeRendered(context, source)), output: 'document.html' };
  const frame = { page, body, terms: [], settings: {}, linkTo: linkerFrom(page) };
  return renderBlogPage(context, frame, { isAlone: true });
});
