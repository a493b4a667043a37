/** Which plugins a site has. None is run: for those in `SUPPORTED`, lazypress does the same itself. */

import { warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { locateSetting } from '../../site/setting-lines.js';
import type { Table } from '../../text/data/data.js';
import { readSource, type SourceText } from '../../text/source-text.js';
import { textsAt } from './values.js';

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

/** `isOnPages` is true unless a Gemfile asks for something other than GitHub Pages' set of gems. */
export async function listPlugins(
  context: RenderContext,
  values: Table,
  source: SourceText,
  warn: Reporter,
): Promise<{ plugins: PluginName[]; isOnPages: boolean }> {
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
  for (const [name, file] of named) {
    const plugin = SUPPORTED.find((each) => each === name.replace(/^jekyll-/, ''));
    if (plugin) plugins.add(plugin);
    else warn(warning(`the plugin ${name} is not run`, locateSetting(file, name)));
  }
  for (const { name } of await context.tree.list('_plugins'))
    if (name.endsWith('.rb')) warn(warning('Ruby plugins are not run', { path: `_plugins/${name}` }));
  return { plugins: [...plugins].sort(), isOnPages };
}
