/** `_config.yml`, over the theme's and over Jekyll's defaults. */

import { warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { type KramdownOptions, parseLevels } from '../../markup/markdown/kramdown/options.js';
import { loadConfig } from '../../site/config.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { toText, type Value } from '../../templates/liquid/values.js';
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
import { findKeyLine } from '../../text/data/parse.js';
import { htmlToText } from '../../text/html.js';
import { readSource } from '../../text/source-text.js';
import { isWebUrl } from '../../text/urls.js';
import { listPlugins, type PluginName } from './plugin-list.js';
import { findWantedTheme, missingThemeWarning, type WantedTheme } from './themes.js';
import { asPrefix, listTexts, textAt, textsAt, valueAt } from './values.js';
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
/** A theme may set anything but what Jekyll has a default for. */
const NOT_FROM_THEMES =
  'source collections collections_dir include exclude plugins gems defaults kramdown timezone future unpublished baseurl url paginate';

export interface Structure {
  root: string;
  /** The folder of the fetched theme, if there is one. */
  themeRoot?: string;
  timeZone: string;
  plugins: PluginName[];
  include: string[];
  exclude: string[];
  permalink: string;
  markdownExtensions: string[];
  collectionsFolder: string;
  /** By label, each collection's settings. */
  collections: Table;
  defaults: Data;
  showsFuture: boolean;
  showsUnpublished: boolean;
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
  const isLong = (await tree.kind('_config.yaml')) && !(await tree.kind('_config.yml'));
  const source = await readSource(context, isLong ? '_config.yaml' : '_config.yml');
  const own = asTable(parseRubyYaml(source));
  const theme = findWantedTheme(own, source);
  const themeRoot = theme?.remote && (await tree.kind(theme.remote.folder)) && `${theme.remote.folder}/`;
  const ofTheme = themeRoot && parseRubyYaml(await readSource(context, `${themeRoot}_config.yml`));
  const allowed = entriesOf(ofTheme).filter(([key]) => !NOT_FROM_THEMES.split(' ').includes(key));
  const { title, description, language, logo } = shared.settings;
  const stated = Object.entries({ title, description, lang: language, logo }).filter(([, value]) => value);
  const values = [tableOf(allowed), DEFAULTS, own, tableOf(stated)].reduce<Table>(mergeTables, {});

  const { plugins, isOnPages } = await listPlugins(context, values, source, warn);
  const zone = textAt(values, 'timezone');
  const timeZone = zone && isTimeZone(zone) ? zone : (shared.settings.timeZone ?? 'UTC');
  const structure = { ...readStructure(values), themeRoot, timeZone, plugins };
  const warnOfKey = (key: string, message: string): void =>
    warn(warning(message, { path: source.path, line: findKeyLine(source, key) }));
  if (theme && !themeRoot) warn(missingThemeWarning(theme));
  if (!/kramdown/i.test(textAt(values, 'markdown')))
    warnOfKey('markdown', 'Markdown is read as kramdown reads it');
  if (zone && zone !== timeZone)
    warnOfKey('timezone', `the time zone is not known, so times are in ${timeZone}`);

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

/** `url` and `baseurl` together, if `url` is set. */
export function ownBaseUrl(values: Table): string | undefined {
  const url = textAt(values, 'url');
  return isWebUrl(url) ? `${url.replace(/\/$/, '')}/${asPrefix(textAt(values, 'baseurl'))}` : undefined;
}

function readStructure(values: Table): Omit<Structure, 'timeZone' | 'plugins'> {
  const given = values.collections;
  const collections = Array.isArray(given)
    ? tableOf(given.map((label) => [textOf(label), null]))
    : asTable(given);
  const posts = mergeTables(collections.posts, { output: true });
  return {
    root: asPrefix(textAt(values, 'source')),
    include: textsAt(values, 'include'),
    exclude: [...textsAt(values, 'exclude'), ...ALWAYS_EXCLUDED.split(' ')],
    permalink: textAt(values, 'permalink'),
    markdownExtensions: textAt(values, 'markdown_ext')
      .split(',')
      .map((name) => `.${name.trim().toLowerCase()}`),
    collectionsFolder: asPrefix(textAt(values, 'collections_dir')),
    collections: tableOf([['posts', posts], ...entriesOf(collections), ['posts', posts]]),
    defaults: values.defaults,
    showsFuture: valueAt(values, 'future') === true,
    showsUnpublished: valueAt(values, 'unpublished') === true,
  };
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
    footnoteBacklink: toText(option('footnote_backlink') ?? '&#8617;'),
  };
}
