/** `_config.yml`, over the theme's and over Jekyll's defaults. */

import { type Diagnostic, warning } from '../../../common/problem.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { type KramdownOptions, parseLevels } from '../../markup/markdown/kramdown/options.js';
import type { Hash } from '../../templates/liquid/values.js';
import { asHash, hashOf, toInteger, toText, type Value } from '../../templates/liquid/values.js';
import { isTimeZone } from '../../text/data/dates.js';
import { findKeyLine } from '../../text/data/fields.js';
import { htmlToText } from '../../text/html.js';
import { readText, type SourceText } from '../../text/source-text.js';
import type { PluginName } from './plugin-list.js';
import { listPlugins } from './plugin-list.js';
import { deepMerge, dig, listTexts, type Stored, store, storeFields } from './stored.js';
import { findWantedTheme, missingThemeWarning, type WantedTheme } from './themes.js';
import { parseTypedYaml } from './yaml.js';

const DEFAULTS = hashOf({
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
});

const ALWAYS_EXCLUDED =
  'gemfiles Gemfile node_modules vendor/bundle/ vendor/cache/ vendor/gems/ vendor/ruby/ lazypress.yaml';

/** The settings that decide which pages there are, and where. Changing any other one indexes nothing again. */
export interface Structure {
  /** Where files are looked for, as prefixes: the site's source folder, and then its theme. */
  roots: [string, ...string[]];
  timeZone: string;
  plugins: PluginName[];
  include: string[];
  exclude: string[];
  permalink: string;
  markdownExtensions: string[];
  collectionsFolder: string;
  /** By label, the collection's settings. */
  collections: [label: string, settings: Stored][];
  defaults: Stored;
  showsFuture: boolean;
  showsUnpublished: boolean;
  paginate?: { perPage: number; path: string };
}

export interface JekyllSettings {
  config: Stored;
  structure: Structure;
  kramdown: KramdownOptions;
  isOnPages: boolean;
  theme?: WantedTheme;
  /** True if the built-in layouts stand in for those that are missing. */
  lacksTheme: boolean;
}

const loaded = defineRule('jekyll/config', async (context, _: null) => {
  const path =
    (await context.tree.kind('_config.yaml')) && !(await context.tree.kind('_config.yml'))
      ? '_config.yaml'
      : '_config.yml';
  const read = async (file: string): Promise<SourceText> => ({
    path: file,
    text: (await readText(context, file)) ?? '',
    line: 1,
  });
  const source = await read(path);
  const own = asHash(parseTypedYaml(source, 'UTC'));
  const theme = findWantedTheme(own, source);
  const themeRoots =
    theme?.remote && (await context.tree.kind(theme.remote.folder)) ? [`${theme.remote.folder}/`] : [];
  // A theme may set anything but what Jekyll has a default for.
  const themed = themeRoots[0]
    ? new Map(asHash(parseTypedYaml(await read(`${themeRoots[0]}_config.yml`), 'UTC')))
    : new Map();
  for (const key of NOT_FROM_THEMES) themed.delete(key);
  const config = deepMerge(deepMerge(themed, DEFAULTS), own);
  const { plugins, isOnPages, warnings } = await listPlugins(context, config, source);
  const structure = readStructure(config, themeRoots, plugins);
  const warn = (key: string, message: string): void =>
    void warnings.push(warning(message, { path, line: findKeyLine(source, key) }));
  if (theme && themeRoots.length === 0) warnings.push(missingThemeWarning(theme));
  if (!/kramdown/i.test(toText(config.get('markdown'))))
    warn('markdown', 'Markdown is read as kramdown reads it');
  if (config.get('timezone') && config.get('timezone') !== structure.timeZone)
    warn('timezone', 'the time zone is not known, so times are in UTC');
  const hasLayouts = await context.tree.kind(structure.roots[0] + toText(config.get('layouts_dir')));
  const lacksTheme = themeRoots.length === 0 && (theme !== undefined || !hasLayouts);
  const settings: JekyllSettings = {
    config: store(config),
    structure,
    kramdown: readKramdown(config),
    isOnPages,
    theme,
    lacksTheme,
  };
  return { settings, warnings };
});

const NOT_FROM_THEMES =
  'source collections collections_dir include exclude plugins gems defaults kramdown timezone future unpublished baseurl url paginate'.split(
    ' ',
  );

export const jekyllSettings = defineRule(
  'jekyll/settings',
  async (context, _: null) => (await context.derive(loaded, null)).settings,
);

/** These are apart from the settings, so that they are told once and not with every page. */
export const listSettingsWarnings = async (context: RenderContext): Promise<Diagnostic[]> =>
  (await context.derive(loaded, null)).warnings;

/** A folder that a setting names, as a prefix within the site. */
export const asPrefix = (value: Value): string =>
  toText(value)
    .split('/')
    .map((name) => (/^\.*$/.test(name) ? '' : `${name}/`))
    .join('');

function readStructure(config: Hash, themeRoots: string[], plugins: PluginName[]): Structure {
  const [zone, given] = [toText(config.get('timezone')), config.get('collections')];
  const collections = Array.isArray(given)
    ? new Map(given.map((label) => [toText(label), null]))
    : asHash(given);
  const posts = new Map([...asHash(collections.get('posts')), ['output', true]]);
  const perPage = plugins.includes('paginate') ? toInteger(config.get('paginate')) : 0;
  return {
    roots: [asPrefix(config.get('source')), ...themeRoots],
    timeZone: zone && isTimeZone(zone) ? zone : 'UTC',
    plugins,
    include: listTexts(config.get('include')),
    exclude: [...listTexts(config.get('exclude')), ...ALWAYS_EXCLUDED.split(' ')],
    permalink: toText(config.get('permalink')),
    markdownExtensions: toText(config.get('markdown_ext'))
      .split(',')
      .map((name) => `.${name.trim().toLowerCase()}`),
    collectionsFolder: asPrefix(config.get('collections_dir')),
    collections: storeFields(new Map<string, Value>([['posts', posts], ...collections]).set('posts', posts)),
    defaults: store(config.get('defaults')),
    showsFuture: config.get('future') === true,
    showsUnpublished: config.get('unpublished') === true,
    paginate: perPage > 0 ? { perPage, path: toText(config.get('paginate_path')) } : undefined,
  };
}

function readKramdown(config: Hash): KramdownOptions {
  const option = (path: string): Value => dig(config, `kramdown.${path}`);
  const quotes = listTexts(option('smart_quotes') ?? 'lsquo,rsquo,ldquo,rdquo')
    .join()
    .split(',');
  return {
    hardWrap: option('hard_wrap') === true,
    hasAutoIds: option('auto_ids') !== false,
    parsesBlockHtml: option('parse_block_html') === true,
    tocLevels: parseLevels(toText(option('toc_levels') ?? '1..6')),
    quotes: [0, 1, 2, 3].map((at) => htmlToText(`&${(quotes[at] ?? 'quot').trim().replace(/^\d/, '#$&')};`)),
    isHighlighted: option('syntax_highlighter_opts.disable') !== true && config.get('highlighter') !== 'none',
    hasLineNumbers: option('syntax_highlighter_opts.block.line_numbers') === true,
    footnoteBacklink: toText(option('footnote_backlink') ?? '&#8617;'),
  };
}
