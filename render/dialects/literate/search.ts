import { defineQuery } from '../../contract/dialect.js';
import type { Rule } from '../../contract/rule.js';
import { defineSearch } from '../../generators/search/search.js';
import { markdown } from '../../markup/markdown/markup.js';
import { splitFrontMatter } from '../../text/data/front-matter.js';
import { readText } from '../../text/source-text.js';
import { pageName } from './addresses.js';
import { annotate } from './annotate.js';
import { loadCatalog } from './catalog.js';
import { literateSettings } from './settings.js';
import { renderSections } from './theme.js';

export const search = defineSearch({
  dialect: 'literate',
  open: loadCatalog,
  list: ({ shown }) =>
    Array.from(shown.keys(), (source) => ({ source, name: pageName(source), title: source })),
  async renderBody(context, { source }) {
    if (await context.derive(isShownAsCode, source))
      return renderSections(await annotate(context, [source], await context.derive(literateSettings, null)));
    const { body } = splitFrontMatter(source, (await readText(context, source)) ?? '');
    return (await markdown.render(context, body, { isTextOnly: true })).html;
  },
});

const isShownAsCode: Rule<string, boolean> = defineQuery(
  'literate/is-code',
  async (context, source: string) => (await loadCatalog(context)).shown.get(source) === 'code',
);
