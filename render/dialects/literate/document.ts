import type { DocumentInput } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { annotate } from './annotate.js';
import { literateSettings } from './config.js';
import { applyTheme, renderSections } from './theme.js';

/** Renders one source file on its own, for `POST /render/document`. */
export const document = defineRule(
  'literate/document',
  async (context, { source, fragment }: DocumentInput) => {
    const settings = await context.derive(literateSettings, null);
    const annotated = await annotate(context, [source], settings);
    const content = renderSections(annotated);
    return fragment
      ? content
      : applyTheme(
          context,
          { path: source, layout: 'parallel', content, headings: annotated.headings },
          settings,
        );
  },
);
