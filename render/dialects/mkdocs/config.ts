/** `mkdocs.yml`. */

import { posix } from 'node:path';
import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { locateSetting } from '../../site/setting-lines.js';
import type { Settings, SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import {
  asList,
  asTable,
  asText,
  type Data,
  entriesOf,
  isFalse,
  isTable,
  lowerCaseKeys,
  mergeTables,
  type Table,
  textOf,
} from '../../text/data/data.js';
import { parseTable } from '../../text/data/parse.js';
import { readSource, readText, type SourceText } from '../../text/source-text.js';
import {
  asFolder,
  encodePath,
  isWebUrl,
  outputUrl,
  parentFolder,
  withoutExtension,
} from '../../text/urls.js';
import { findMkDocsConfig } from '../detection.js';

export interface MkDocsConfig extends SiteConfig {
  structure: { root: string; hasFolderUrls: boolean; exclude: string[]; timeZone?: string };
  markup: {
    snippetFolders: string[];
    hasMath: boolean;
    hasPlaceholders: boolean;
    hasAutomaticReferences: boolean;
  };
  nav?: Data[];
  redirects: [output: string, to: string][];
  /** The file itself, in which to find the line of a dead entry. */
  file: SourceText;
}

/** The plugins and extensions whose work we do ourselves, or that make no difference to a page. */
const UNDERSTOOD = `search redirects exclude minify social privacy offline optimize meta toc tables admonition
  attr_list def_list abbr footnotes md_in_html codehilite fenced_code extra sane_lists smarty nl2br
  mdx_truly_sane_lists pymdownx.details pymdownx.superfences pymdownx.highlight pymdownx.inlinehilite
  pymdownx.extra pymdownx.emoji pymdownx.tabbed pymdownx.arithmatex pymdownx.snippets pymdownx.keys
  pymdownx.mark pymdownx.tilde pymdownx.tasklist pymdownx.magiclink pymdownx.betterem`.split(/\s+/);

export const pageOutput = (path: string, hasFolderUrls: boolean): string =>
  withoutExtension(path)
    .replace(/(^|\/)README$/, '$1index')
    .replace(/(?<!(^|\/)index)$/, hasFolderUrls ? '/index' : '')
    .concat('.html');

export async function loadMkDocsConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<MkDocsConfig> {
  const file = await readSource(context, (await findMkDocsConfig(context.tree)) ?? 'mkdocs.yml');
  const values = await readWithParents(context, file.path, []);
  const root = asFolder(asText(values.docs_dir) ?? 'docs');
  if ((await context.tree.kind(root.slice(0, -1))) !== 'folder')
    throw new Problem(
      'invalid',
      `the folder ${root} of docs_dir is not in the site`,
      locateSetting(file, 'docs_dir'),
    );
  if (values.nav && !Array.isArray(values.nav))
    throw new Problem('invalid', 'nav must be a list', locateSetting(file, 'nav'));

  const plugins = byName(values.plugins);
  const extensions = byName(values.markdown_extensions);
  for (const name of [...plugins.keys(), ...extensions.keys(), ...asList(values.hooks)])
    if (!UNDERSTOOD.includes(name) && !name.startsWith('pymdownx.blocks.'))
      warn(warning(`${name} needs Python, and is not run`, locateSetting(file, name)));

  const hasFolderUrls = !isFalse(values.use_directory_urls);
  const theme = asTable(values.theme);
  const exclude = [
    '/templates/',
    `/${posix.relative(root, asText(theme.custom_dir) ?? `${root}templates`)}/`,
    ...asList(plugins.get('exclude')?.glob).map((glob) => `/${glob}`),
    ...[values.exclude_docs, values.draft_docs].flatMap((lines) => asList(lines, /\n/)),
  ].map((line) => line.replace(/\s+#.*/, ''));
  return {
    file,
    settings: readSettings(values),
    structure: { root, hasFolderUrls, exclude, timeZone: shared.settings.timeZone },
    markup: {
      snippetFolders: asList(extensions.get('pymdownx.snippets')?.base_path ?? '.'),
      hasMath: extensions.has('pymdownx.arithmatex') || extensions.has('mdx_math'),
      hasPlaceholders: plugins.has('macros') || asList(values.hooks).length > 0,
      hasAutomaticReferences: plugins.has('mkdocstrings') || plugins.has('autorefs'),
    },
    nav: Array.isArray(values.nav) ? values.nav : undefined,
    redirects: entriesOf(plugins.get('redirects')?.redirect_maps).map(([from, target]) => {
      const [to = '', fragment] = textOf(target).split('#');
      const url = isWebUrl(to) ? to : `/${outputUrl(pageOutput(to, hasFolderUrls))}`;
      return [pageOutput(from, hasFolderUrls), fragment ? `${url}#${encodePath(fragment)}` : url];
    }),
  };
}

function readSettings(values: Table): Settings {
  const theme = asTable(values.theme);
  const repositoryUrl = asText(values.repo_url);
  const paths = (list: Data): string[] =>
    [list].flat().flatMap((item) => asText(isTable(item) ? item.path : item) ?? []);
  return {
    title: asText(values.site_name),
    description: asText(values.site_description),
    baseUrl: asText(values.site_url),
    language: asText(theme.language ?? theme.locale),
    logo: asText(theme.logo),
    repositoryUrl,
    editUrl: findEditUrl(repositoryUrl, values.edit_uri),
    styles: paths(values.extra_css),
    scripts: paths(values.extra_javascript),
  };
}

/** A list of names, some with options, or a table of them. */
function byName(value: Data): Map<string, Table> {
  const entries = [value]
    .flat()
    .flatMap((item): [string, Data][] => (isTable(item) ? entriesOf(item) : [[textOf(item), {}]]));
  const named = entries.filter(([name]) => name);
  return new Map(
    named.map(([name, options]) => [name.replace('markdown.extensions.', ''), asTable(options)]),
  );
}

/** MkDocs knows where GitHub, GitLab and Bitbucket edit files. An empty `edit_uri` turns the link off. */
function findEditUrl(repository: string | undefined, stated: Data): string | undefined {
  let usual: string | undefined;
  if (/bitbucket\.org/.test(repository ?? '')) usual = 'src/default/docs/';
  if (/github\.com|gitlab\.com/.test(repository ?? '')) usual = 'edit/master/docs/';
  const path = asText(stated === undefined ? usual : stated)?.replace(/\/?$/, '/');
  const base = repository?.replace(/\/?$/, '/');
  return path && URL.canParse(path, base) ? `${new URL(path, base)}{path}` : undefined;
}

/** Python's tags are never run: `!ENV` gives its default, since no variable is set, and any other tag is dropped. */
const withoutTags = (text: string): string =>
  text
    .replace(/(?<=[:-] +)!ENV +(?:\[(?:[^\]\n]*,)([^\]\n]*)\]|\S+)/g, '$1')
    .replace(/(?<=[:-] +)!(?:!python\/\S*|relative\b)/g, '');

async function readWithParents(context: RenderContext, path: string, chain: string[]): Promise<Table> {
  const text = await readText(context, path);
  if (text === undefined || chain.includes(path))
    throw new Problem('invalid', `${path} is missing, or inherits from itself`, { path: chain.at(-1) });
  const values = lowerCaseKeys(
    parseTable('yaml', { path, text: withoutTags(text), line: 1 }, 'the configuration'),
  );
  const parent = asText(values.inherit);
  if (!parent) return values;
  return mergeTables(
    await readWithParents(context, posix.join(parentFolder(path), parent), [...chain, path]),
    values,
  );
}
