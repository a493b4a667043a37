/** `_config.yml`, over Jekyll's defaults. */

import type { RenderContext, Reporter } from '../../contract/rule.js';
import { type KramdownOptions, parseLevels } from '../../markup/markdown/kramdown/options.js';
import { loadConfig } from '../../site/config.js';
import { rootKey } from '../../site/schema.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { parseTime } from '../../templates/liquid/filters/dates.js';
import { toInteger, toText, type Value } from '../../templates/liquid/values.js';
import {
  asTable,
  type Data,
  entriesOf,
  mergeTables,
  type Table,
  tableOf,
  textOf,
} from '../../text/data/data.js';
import { isTimeZone } from '../../text/data/dates.js';
import { parseTable } from '../../text/data/parse.js';
import { htmlToText } from '../../text/html.js';
import { readSource, type SourceText } from '../../text/source-text.js';
import { isWebUrl } from '../../text/urls.js';
import { JEKYLL_CONFIG_FILES } from '../detection.js';
import { listPlugins, type PluginName, type PluginOptions, readPluginOptions } from './plugin-list.js';
import { reportUnusedSettings } from './settings.js';
import { findWantedTheme, missingThemeWarning, type WantedTheme } from './themes.js';
import { asPrefix, listTexts, textAt, valueAt } from './values.js';
import { parseRubyYaml } from './yaml.js';

const DEFAULTS = {
  markdown_ext: 'markdown,mkdown,mkdn,mkd,md',
  excerpt_separator: '\n\n',
  permalink: 'date',
  paginate_path: '/page:num',
  layouts_dir: '_layouts',
  includes_dir: '_includes',
  data_dir: '_data',
  encoding: 'utf-8',
  markdown: 'kramdown',
  highlighter: 'rouge',
};

const ALWAYS_EXCLUDED =
  'gemfiles Gemfile node_modules vendor/bundle/ vendor/cache/ vendor/gems/ vendor/ruby/';

export interface Structure {
  root: string;
  /** The folder of the fetched theme, if there is one. */
  themeRoot?: string;
  timeZone: string;
  plugins: PluginName[];
  pluginOptions: PluginOptions;
  /** True if the site has a plugin whose work lazypress does not do. */
  hasOtherPlugins: boolean;
  include: string[];
  exclude: string[];
  /** The folder that Jekyll builds into, which it never reads. */
  destination: string;
  permalink: string;
  markdownExtensions: string[];
  collectionsFolder: string;
  /** By label, each collection's settings. */
  collections: Table;
  defaults: Data;
  showsFuture: boolean;
  showsUnpublished: boolean;
  /** The time that the configuration gives as the present. */
  statedTime?: number;
  isFrontMatterStrict: boolean;
}

export interface JekyllConfig extends SiteConfig {
  structure: Structure;
  /** What templates see as `site`. */
  values: Table;
  kramdown: KramdownOptions;
  isOnPages: boolean;
  theme?: WantedTheme;
  /** True if the built-in layouts stand in for those that are missing. */
  lacksTheme: boolean;
}

/** Templates can read all of it, so it is not read in parts. */
export const readConfig = async (context: RenderContext): Promise<JekyllConfig> =>
  (await loadConfig(context)).config as JekyllConfig;

export async function loadJekyllConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<JekyllConfig> {
  const { tree } = context;
  const source = await readConfigFile(context);
  const isToml = /\.toml$/i.test(source.path);
  const own = isToml ? parseTable('toml', source, 'the configuration') : asTable(parseRubyYaml(source));
  const theme = findWantedTheme(own, source);
  const themeRoot = theme?.remote && (await tree.kind(theme.remote.folder)) && `${theme.remote.folder}/`;
  const { title, description, language, logo } = shared.settings;
  const stated = Object.entries({ title, description, lang: language, logo }).filter(([, value]) => value);
  const values = [DEFAULTS, own, tableOf(stated)].reduce<Table>(mergeTables, {});

  const { plugins, isOnPages, hasOtherPlugins } = await listPlugins(context, values, source, warn);
  const zone = textAt(values, 'timezone');
  const timeZone = zone && isTimeZone(zone) ? zone : (shared.settings.timeZone ?? 'UTC');
  const structure = { ...readStructure(values, timeZone), themeRoot, plugins, hasOtherPlugins };
  const key = rootKey([source], warn);
  if (theme && !themeRoot) warn(missingThemeWarning(theme));
  reportUnusedSettings(own, plugins, key);
  if (zone && zone !== timeZone)
    key.below('timezone').warn(`the time zone is not known, so times are in ${timeZone}`);

  const hasLayouts = await tree.kind(structure.root + textAt(values, 'layouts_dir'));
  return {
    // A site keeps its bytes as Jekyll writes them, unless `lazypress.yaml` asks for more.
    settings: { baseUrl: ownBaseUrl(values), timeZone, hasSearch: false, resizesPictures: false },
    structure,
    values,
    kramdown: readKramdown(values),
    isOnPages,
    theme,
    lacksTheme: !themeRoot && (theme !== undefined || !hasLayouts),
  };
}

async function readConfigFile(context: RenderContext): Promise<SourceText> {
  for (const name of JEKYLL_CONFIG_FILES) {
    const path = await context.tree.find(name);
    if (path) return readSource(context, path);
  }
  return { path: '_config.yml', text: '', line: 1 };
}

/** `url` and `baseurl` together, if `url` is set. */
export function ownBaseUrl(values: Table): string | undefined {
  const url = textAt(values, 'url');
  return isWebUrl(url) ? `${url.replace(/\/$/, '')}/${asPrefix(textAt(values, 'baseurl'))}` : undefined;
}

/** Jekyll 3, which GitHub Pages has, also takes one text with commas. */
function readPatterns(values: Table, key: string): string[] {
  const value = valueAt(values, key);
  return typeof value === 'string' ? value.split(',').map((each) => each.trim()) : listTexts(value);
}

function readStructure(values: Table, timeZone: string): Omit<Structure, 'plugins' | 'hasOtherPlugins'> {
  const given = values.collections;
  const collections = Array.isArray(given)
    ? tableOf(given.map((label) => [textOf(label), null]))
    : asTable(given);
  const posts = mergeTables(collections.posts, { output: true });
  return {
    root: asPrefix(textAt(values, 'source')),
    timeZone,
    pluginOptions: readPluginOptions(values),
    include: readPatterns(values, 'include'),
    exclude: [...readPatterns(values, 'exclude'), ...ALWAYS_EXCLUDED.split(' ')],
    destination: readDestination(values),
    permalink: textAt(values, 'permalink'),
    markdownExtensions: textAt(values, 'markdown_ext')
      .split(',')
      .map((name) => `.${name.trim().toLowerCase()}`),
    collectionsFolder: asPrefix(textAt(values, 'collections_dir')),
    collections: tableOf([['posts', posts], ...entriesOf(collections), ['posts', posts]]),
    defaults: values.defaults,
    showsFuture: valueAt(values, 'future') === true,
    showsUnpublished: valueAt(values, 'unpublished') === true,
    statedTime: parseTime(textAt(values, 'time'), timeZone)?.ms,
    isFrontMatterStrict: valueAt(values, 'strict_front_matter') === true,
  };
}

/** A destination outside the site holds none of its sources. */
function readDestination(values: Table): string {
  const folder = textAt(values, 'destination');
  return (/^(\/|\.\.)/.test(folder) ? '' : asPrefix(folder)) || '_site/';
}

function readKramdown(values: Table): KramdownOptions {
  const option = (path: string): Value => valueAt(values.kramdown, path);
  const quotes = listTexts(option('smart_quotes') ?? 'lsquo,rsquo,ldquo,rdquo')
    .join()
    .split(',');
  return {
    hardWrap: option('hard_wrap') === true,
    hasAutoIds: option('auto_ids') !== false,
    parsesBlockHtml: option('parse_block_html') === true,
    tocLevels: parseLevels(toText(option('toc_levels') ?? '1..6')),
    quotes: [0, 1, 2, 3].map((at) => htmlToText(`&${(quotes[at] ?? 'quot').trim().replace(/^\d/, '#$&')};`)),
    isHighlighted: option('syntax_highlighter_opts.disable') !== true && values.highlighter !== 'none',
    hasLineNumbers: option('syntax_highlighter_opts.block.line_numbers') === true,
    idPrefix: toText(option('auto_id_prefix')),
    firstFootnote: toInteger(option('footnote_nr') ?? 1),
    footnotePrefix: toText(option('footnote_prefix')),
    footnoteBacklink: toText(option('footnote_backlink') ?? '&#8617;'),
  };
}
