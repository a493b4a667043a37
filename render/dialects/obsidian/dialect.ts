/** An Obsidian vault. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import type { RenderContext } from '../../contract/rule.js';
import { renderFlavour } from '../../markup/markdown/flavour.js';
import { addListings, arrangeByFolder, byTitle } from '../../site/folders.js';
import { asList, asText, parseFields } from '../../text/data/fields.js';
import { readText } from '../../text/source-text.js';
import { addressToOutput, isDraft } from '../common/front-matter-keys.js';
import { defineManualDialect } from '../common/manual/dialect.js';
import type { Arrangement, ManualPage, ManualSettings } from '../common/manual/model.js';
import { withoutExtension } from '../common/manual/model.js';
import { listTerms } from '../common/manual/terms.js';
import { excerpt, findMentions, withoutComments } from './note.js';

interface VaultSettings extends ManualSettings {
  /** The folders of templates, each with its slash. */
  templates: string[];
}

/** Where the core plugin and Templater each keep the name of their folder. */
const TEMPLATE_SETTINGS = {
  '.obsidian/templates.json': 'folder',
  '.obsidian/plugins/templater-obsidian/data.json': 'templates_folder',
};
const PLUGIN_BLOCK = /^[ \t>]*(?:```|~~~)+[ \t]*(dataview(?:js)?|query|tasks|base)\b/m;

async function loadSettings(context: RenderContext): Promise<VaultSettings> {
  const templates: string[] = [];
  for (const [path, key] of Object.entries(TEMPLATE_SETTINGS)) {
    const folder = asText(
      parseFields('yaml', { path, text: (await readText(context, path)) ?? '', line: 1 }, 'the file')[key],
    );
    if (folder) templates.push(posix.join('/', folder, '/').slice(1).normalize('NFC'));
  }
  return { root: '', templates: templates.filter(Boolean) };
}

function arrange(notes: ManualPage[]): Arrangement {
  const home =
    notes.find(({ name }) => name === 'index.html') ??
    notes.find(({ source = '' }) => /^(home|readme)\.md$/i.test(source));
  if (home) Object.assign(home, { name: 'index.html', aliases: [home.name, ...(home.aliases ?? [])] });
  const root = arrangeByFolder(notes, {
    pathOf: (page) => (page === home ? '' : (page.source as string)),
    folderTitle: (name) => name,
    compare: (a, b) => Number(!a.children) - Number(!b.children) || byTitle(a, b),
  });
  const listings = addListings(root, (folder) => `${folder}index.html`);
  if (home) home.entries = undefined;
  const tags = listTerms(notes);
  return {
    pages: [...notes, ...listings, ...tags.pages],
    nav: [{ title: home?.title ?? 'Home', page: root.page }, ...(root.children ?? []), ...tags.nav],
  };
}

export const dialect = defineManualDialect<VaultSettings>({
  name: 'obsidian',
  buildFolder: 'out',
  loadSettings,
  arrange,
  // A canvas or a base holds the text of notes, which may be unpublished.
  isExcluded: (path, { templates }) =>
    /\.(canvas|base)$/i.test(path) || templates.some((folder) => path.startsWith(folder)),

  describe({ path, values, body }) {
    const { links, tags } = findMentions(body.text);
    const own = withoutExtension(path)
      .replace(/(^|\/)index$/, '')
      .concat('/index.html')
      .replace(/^\//, '');
    const permalink = asText(values.permalink);
    const name = (permalink && addressToOutput(permalink)) || own;
    const allTags = [
      ...asList(values.tags ?? values.tag, /[,\s]+/).map((tag) => tag.replace(/^#/, '')),
      ...tags,
    ];
    return {
      name,
      title: asText(values.title) ?? posix.parse(path).name,
      description: asText(values.description),
      isDraft: isDraft(path, values),
      nicknames: asList(values.aliases ?? values.alias),
      aliases: name === own ? [] : [own],
      terms: [...new Set(allTags)].map((tag) => ['tags', tag]),
      links,
    };
  },

  async render(context, body, _settings, fragment) {
    const { obsidianMarkdown } = await loadInterpreter(() => import('./markdown.js'));
    const text = withoutComments(body.text);
    const plugin = PLUGIN_BLOCK.exec(text)?.[1];
    // It names no line, so that a whole vault's blocks make one diagnostic for each plugin.
    if (plugin)
      context.report(warning(`${plugin} blocks need Obsidian, and are shown as code`, { path: '.obsidian' }));
    return renderFlavour(
      context,
      obsidianMarkdown,
      { ...body, text: fragment ? excerpt(text, fragment) : text },
      { math: true },
    );
  },
});
