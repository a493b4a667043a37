/** Which plugins a site has. None is run: for those in `SUPPORTED`, lazypress does the same itself. */

import { type Diagnostic, warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { locateSetting } from '../../site/setting-lines.js';
import type { Table } from '../../text/data/data.js';
import { readSource, type SourceText } from '../../text/source-text.js';
import { asPrefix, textAt, textsAt, valueAt } from './values.js';

/** GitHub Pages turns these on for every site. */
const PAGES_DEFAULTS = [
  'default-layout',
  'optional-front-matter',
  'paginate',
  'readme-index',
  'relative-links',
  'titles-from-headings',
] as const;

const SUPPORTED = [
  ...PAGES_DEFAULTS,
  ...(['avatar', 'feed', 'gist', 'github-metadata', 'include-cache', 'jemoji', 'mentions'] as const),
  ...(['redirect-from', 'remote-theme', 'sass-converter', 'seo-tag', 'sitemap'] as const),
];

export type PluginName = (typeof SUPPORTED)[number];

/** The options of the plugins that decide which files are pages, and what their titles are. */
export interface PluginOptions {
  /** Whether a Markdown file that becomes a page, or a README that becomes an index, is no longer served as it is. */
  removesMarkdown: boolean;
  removesReadmes: boolean;
  /** Whether a README with front matter is its folder's index too. */
  movesReadmes: boolean;
  titlesCollections: boolean;
  stripsTitles: boolean;
}

export function readPluginOptions(values: Table): PluginOptions {
  const isOn = (path: string): boolean => valueAt(values, path) === true;
  return {
    removesMarkdown: isOn('optional_front_matter.remove_originals'),
    removesReadmes: isOn('readme_index.remove_originals'),
    movesReadmes: isOn('readme_index.with_frontmatter'),
    titlesCollections: isOn('titles_from_headings.collections'),
    stripsTitles: isOn('titles_from_headings.strip_title'),
  };
}

/** The plugins that `enabled: false` turns off, under their names with underscores. */
const SWITCHABLE: PluginName[] = [
  'optional-front-matter',
  'readme-index',
  'relative-links',
  'titles-from-headings',
];

function isTurnedOff(plugin: PluginName, values: Table): boolean {
  if (plugin === 'optional-front-matter' && valueAt(values, 'require_front_matter')) return true;
  return SWITCHABLE.includes(plugin) && valueAt(values, `${plugin.replaceAll('-', '_')}.enabled`) === false;
}

/** `isOnPages` is true unless a Gemfile asks for something other than GitHub Pages' set of gems. */
export async function listPlugins(
  context: RenderContext,
  values: Table,
  source: SourceText,
  warn: Reporter,
): Promise<{ plugins: PluginName[]; isOnPages: boolean; hasOtherPlugins: boolean }> {
  const gemfile = await readSource(context, 'Gemfile');
  const gems = Array.from(gemfile.text.matchAll(/^\s*gem\s*\(?["']([\w-]+)/gm), ([, name]) => name as string);
  const isOnPages = gemfile.text === '' || gems.includes('github-pages');
  const named = new Map([
    ...gems.filter((name) => /^jekyll-(?!theme)|^jemoji$/.test(name)).map((name) => [name, gemfile] as const),
    ...['plugins', 'gems'].flatMap((key) => textsAt(values, key)).map((name) => [name, source] as const),
  ]);
  const plugins = new Set<PluginName>(isOnPages ? PAGES_DEFAULTS : []);
  // minima's gem brings the feed with it.
  if (values.theme === 'minima') plugins.add('feed');
  const others: Diagnostic[] = [];
  for (const [name, file] of named) {
    const plugin = SUPPORTED.find((each) => each === name.replace(/^jekyll-/, ''));
    // Safe mode loads only the plugins on the whitelist. GitHub Pages has a list of its own.
    const isBarred =
      !isOnPages &&
      file === source &&
      valueAt(values, 'safe') &&
      !textsAt(values, 'whitelist').includes(name);
    if (isBarred && !gems.includes(name)) continue;
    if (plugin) plugins.add(plugin);
    else others.push(warning(`the plugin ${name} is not run`, locateSetting(file, name)));
  }
  for (const path of await listRubyPlugins(context, values))
    others.push(warning('Ruby plugins are not run', { path }));
  for (const diagnostic of others) warn(diagnostic);
  const active = [...plugins].filter((plugin) => !isTurnedOff(plugin, values));
  return { plugins: active.sort(), isOnPages, hasOtherPlugins: others.length > 0 };
}

async function listRubyPlugins({ tree }: RenderContext, values: Table): Promise<string[]> {
  const root = asPrefix(textAt(values, 'source'));
  const stated = textsAt(values, 'plugins_dir');
  const paths: string[] = [];
  for (const folder of stated.length > 0 ? stated.map(asPrefix) : [`${root}_plugins/`])
    for (const { name } of await tree.list(folder.slice(0, -1)))
      if (name.endsWith('.rb')) paths.push(folder + name);
  return paths;
}
