/** An Obsidian vault. */

import { posix } from 'node:path';
import type { RenderContext } from '../../contract/rule.js';
import { listFolders } from '../../generators/pagination.js';
import { groupByTerm } from '../../generators/terms.js';
import { addressToOutput } from '../../site/addresses.js';
import { defineDialect } from '../../site/dialect.js';
import { arrangeByFolder } from '../../site/folders.js';
import type { Arrangement } from '../../site/library.js';
import { describeCommon, describeMarkdownSite, isDraft, type SourcePage } from '../../site/metadata.js';
import { byTitle, HOME, type Page } from '../../site/page.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { asList, asText } from '../../text/data/data.js';
import { parseTable } from '../../text/data/parse.js';
import { readSource } from '../../text/source-text.js';
import { asFolder, isHidden, withoutExtension } from '../../text/urls.js';
import { manualLayout } from '../../theme/manual.js';
import { renderBody } from './body.js';
import { findMentions } from './note.js';

interface VaultConfig extends SiteConfig {
  /** `templates` are the folders of templates, each with its slash. */
  structure: { root: ''; templates: string[]; timeZone?: string };
}

/** Where the core plugin and Templater each keep the name of their folder. */
const TEMPLATE_SETTINGS = {
  '.obsidian/templates.json': 'folder',
  '.obsidian/plugins/templater-obsidian/data.json': 'templates_folder',
};

export const dialect = defineDialect<VaultConfig, Page>({
  ...manualLayout(),
  name: 'obsidian',
  buildFolder: 'out',
  loadConfig: loadVaultConfig,
  // A canvas or a base holds the text of notes, which may be unpublished.
  selects: (path, { templates }) =>
    !isHidden(path) &&
    !/\.(canvas|base)$/i.test(path) &&
    !templates.some((folder) => path.startsWith(folder)),
  describe: (file, { timeZone }) =>
    describeMarkdownSite(file, '', (source) => describeNote(source, timeZone)),
  arrange,
  renderBody,
});

async function loadVaultConfig(context: RenderContext, { settings }: SettingsFile): Promise<VaultConfig> {
  const templates: string[] = [];
  for (const [path, key] of Object.entries(TEMPLATE_SETTINGS)) {
    const values = parseTable('yaml', await readSource(context, path), 'the file');
    templates.push(asFolder(asText(values[key]) ?? ''));
  }
  return {
    settings: {},
    structure: { root: '', templates: templates.filter(Boolean), timeZone: settings.timeZone },
  };
}

function describeNote(source: SourcePage, timeZone?: string): Page {
  const { path, values, body } = source;
  const mentions = findMentions(body.text);
  const own = posix.join(withoutExtension(path).replace(/(^|\/)index$/, ''), HOME);
  const permalink = asText(values.permalink);
  const output = (permalink && addressToOutput(permalink)) || own;
  const tags = asList(values.tags ?? values.tag, /[,\s]+/).map((tag) => tag.replace(/^#/, ''));
  return {
    ...describeCommon(source, timeZone),
    output,
    title: asText(values.title) ?? posix.parse(path).name,
    isWithheld: isDraft(source),
    isBundle: path.endsWith('/index.md'),
    nicknames: asList(values.aliases ?? values.alias),
    aliases: output === own ? [] : [own],
    terms: { tags: [...new Set([...tags, ...mentions.tags])] },
    linkedNames: mentions.links,
  };
}

/** Folders come before notes. Without an `index.md`, a `Home.md` or a README is the home page. */
function arrange(notes: Page[]): Arrangement {
  const first =
    notes.find(({ output }) => output === HOME) ??
    notes.find(({ source = '' }) => /^(home|readme)\.md$/i.test(source));
  const home = first && { ...first, output: HOME, aliases: [first.output, ...(first.aliases ?? [])] };
  const pages = notes.map((note) => (note === first ? (home as Page) : note));
  const root = arrangeByFolder(pages, {
    pathOf: (page) => (page === home ? '' : (page.source as string)),
    folderTitle: (name) => name,
    compare: (a, b) => Number(!a.children) - Number(!b.children) || byTitle(a, b),
  });
  const folders = listFolders(root, (folder) => folder + HOME).filter(({ first }) => !home || first !== HOME);
  const { terms, listings, navigation } = groupByTerm(pages);
  return {
    pages,
    terms,
    listings: [...folders, ...listings],
    navigation: () => [
      { title: home?.title ?? 'Home', page: root.page },
      ...(root.children ?? []),
      ...navigation,
    ],
  };
}
