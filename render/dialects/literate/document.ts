import type { DocumentInput } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { annotate } from './annotate.js';
import { applyTheme, renderSections } from './theme.js';

/** Renders one source file on its own, for `POST /render/document`. */
export const document = defineRule('literate/document', async (context, input: DocumentInput) => {
  const annotated = await annotate(context, [input.source]);
  const content = renderSections(annotated);
  const { headings } = annotated;
  return input.fragment
    ? content
    : applyTheme(context, { path: input.source, layout: 'parallel', content, headings });
});
