/** The files in `.obsidian/` that decide what a vault publishes, and how its notes read. */

import type { RenderContext, Reporter } from '../../contract/rule.js';
import { type Field, fixed, flag, type Key, rootKey, table, text, texts } from '../../site/schema.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { parseTable } from '../../text/data/parse.js';
import { readSource, readText } from '../../text/source-text.js';
import { asFolder } from '../../text/urls.js';

/** Each folder is a prefix, with its slash. */
export interface VaultStructure {
  root: '';
  timeZone?: string;
  /** The folders of templates and of plugins' scripts, which are never published. */
  toolFolders: string[];
  /** Obsidian Publish's two lists of folders. */
  included: string[];
  excluded: string[];
  /** True if only the notes that ask for it, or are in an included folder, are published. */
  isOptIn: boolean;
  /** The starts of the paths that Obsidian leaves out of its search, or patterns between slashes. */
  unsearched: string[];
}

export interface VaultConfig extends SiteConfig {
  structure: VaultStructure;
  markup: { hasStrictLineBreaks: boolean };
}

/** The preferences of the editor and of its windows. */
const EDITOR_KEYS = `
  alwaysUpdateLinks attachmentFolderPath autoConvertHtml autoPairBrackets autoPairMarkdown baseFontSize
  baseFontSizeAction communityPluginSortOrder communityThemeSortOrder cssTheme defaultViewMode
  deleteUnlinkedAttachments emacsyKeys enabledCssSnippets enabledPlugins fileSortOrder focusNewTab foldHeading
  foldIndent fontSize hotkeys interfaceFontFamily legacyEditor lineWrap livePreview mobilePullAction
  mobileQuickRibbonItem mobileToolbarCommands monospaceFontFamily nativeMenus newFileFolderPath newFileLocation
  newLinkFormat obsidianCss openBehavior pdfExportSettings pluginEnabledStatus promptDelete propertiesInDocument
  readableLineLength showFrontmatter showIndentGuide showInlineTitle showLineNumber showRibbon showUnsupportedFiles
  showViewHeader smartIndentList spellcheck spellcheckDictionary spellcheckLanguages tabSize textFontFamily theme
  translucency trashOption uriCallbacks useMarkdownLinks useTab vimMode`;

const APP = table(
  { strictLineBreaks: flag, userIgnoreFilters: texts, rightToLeft: fixed(false) },
  EDITOR_KEYS,
);
const PUBLISH = table({ included: texts, excluded: texts }, 'siteId host');
const TEMPLATES = table({ folder: text }, 'dateFormat timeFormat');

/** A plugin's other settings are for the editor. */
const ignore: Field<undefined> = () => undefined;
const TEMPLATER = table({ templates_folder: text, user_scripts_folder: text }, '', ignore);
const EXCALIDRAW = table({ scriptFolderPath: text }, '', ignore);

const PLUGIN_LIST = '.obsidian/community-plugins.json';

export async function loadVaultConfig(
  context: RenderContext,
  { settings }: SettingsFile,
  warn: Reporter,
): Promise<VaultConfig> {
  async function read<Values>(name: string, schema: Field<Values>): Promise<Values & { key: Key }> {
    const source = await readSource(context, `.obsidian/${name}`);
    const key = rootKey([source], warn);
    return { ...schema(parseTable('yaml', source, 'the file'), key), key };
  }
  const app = await read('app.json', APP);
  const publish = await read('publish.json', PUBLISH);
  const templates = await read('templates.json', TEMPLATES);
  const templater = await read('plugins/templater-obsidian/data.json', TEMPLATER);
  const excalidraw = await read('plugins/obsidian-excalidraw-plugin/data.json', EXCALIDRAW);

  const toolFolders = [
    templates.folder,
    templater.templates_folder,
    templater.user_scripts_folder,
    excalidraw.scriptFolderPath,
  ];
  const included = publish.included.map(asFolder);
  const isLimited = await limitsVault(context, included, publish.key.below('included'));
  const isGarden = await usesDigitalGarden(context, warn);
  return {
    settings: {},
    structure: {
      root: '',
      timeZone: settings.timeZone,
      toolFolders: toolFolders.map((folder) => asFolder(folder ?? '')).filter(Boolean),
      included,
      excluded: publish.excluded.map(asFolder),
      isOptIn: isLimited || isGarden,
      unsearched: app.userIgnoreFilters,
    },
    markup: { hasStrictLineBreaks: app.strictLineBreaks ?? false },
  };
}

/** Outside its included folders, Obsidian publishes what its owner picks by hand, which no file records. */
async function limitsVault({ tree }: RenderContext, included: string[], key: Key): Promise<boolean> {
  if (included.length === 0 || included.includes('')) return false;
  for (const folder of included) {
    if (!(await hasFolder(tree, folder))) continue;
    key.warn('a note outside the included folders is published only if it has "publish: true"');
    return true;
  }
  key.warn('the vault has none of the included folders, so this list keeps no note back');
  return false;
}

/** Whether there is a folder of this name, in any letter case. */
async function hasFolder(tree: RenderContext['tree'], folder: string): Promise<boolean> {
  let path = '';
  for (const wanted of folder.toLowerCase().split('/').slice(0, -1)) {
    const entry = (await tree.list(path)).find(({ name }) => name.toLowerCase() === wanted);
    if (!entry) return false;
    path = path ? `${path}/${entry.name}` : entry.name;
  }
  return true;
}

async function usesDigitalGarden(context: RenderContext, warn: Reporter): Promise<boolean> {
  const plugins = (await readText(context, PLUGIN_LIST)) ?? '';
  if (!plugins.includes('"digitalgarden"')) return false;
  rootKey([{ path: PLUGIN_LIST, text: plugins, line: 1 }], warn)
    .below('digitalgarden')
    .warn('with Digital Garden, a note is published only if it has "dg-publish: true" or "publish: true"');
  return true;
}
