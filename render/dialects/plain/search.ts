import { defineSearch } from '../../generators/search/search.js';
import { markupFor } from '../../markup/registry.js';
import { settingsFile } from '../../site/settings-file.js';
import { loadCatalog } from './catalog.js';
import { bodyOptions, readPage } from './page.js';
import { hasSearchBox } from './template.js';

export const search = defineSearch({
  dialect: 'plain',
  async open(context) {
    return (await context.derive(hasSearchBox, null)) ? loadCatalog(context) : undefined;
  },
  list: ({ pages }) => pages,
  async renderBody(context, { source }) {
    const { body, values } = await readPage(context, source);
    const options = { ...bodyOptions(await context.derive(settingsFile, null), values), isTextOnly: true };
    return (await (await markupFor(source)).render(context, body, { ...options, wikilink: async () => '#' }))
      .html;
  },
});
