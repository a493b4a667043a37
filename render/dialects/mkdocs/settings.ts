/** `mkdocs.yml`. */

import { posix } from 'node:path';
import type { SourceLocation } from '../../../common/problem.js';
import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { locateSetting } from '../../site/setting-lines.js';
import type { Fields, FieldValue } from '../../text/data/fields.js';
import { asList, asTable, asText, isFalse, isTable, parseFields } from '../../text/data/fields.js';
import { readText } from '../../text/source-text.js';
import { encodePath, isWebUrl, outputUrl, parentFolder } from '../../text/urls.js';
import type { ManualSettings } from '../common/manual/model.js';
import { withoutExtension } from '../common/manual/model.js';

export interface MkDocsSettings extends ManualSettings {
  path: string;
  nav?: FieldValue[];
  /** The settings file's text, in which to find the line of a dead entry. */
  text: string;
  hasFolderUrls: boolean;
  exclude: string[];
  snippetFolders: string[];
  hasMath: boolean;
  hasPlaceholders: boolean;
  hasAutomaticReferences: boolean;
}

/** What we do ourselves, or what makes no difference to a page. */
const UNDERSTOOD =
  /^(search|redirects|exclude|minify|social|privacy|offline|optimize|meta|toc|tables|admonition|attr_list|def_list|abbr|footnotes|md_in_html|codehilite|fenced_code|extra|sane_lists|smarty|nl2br|mdx_truly_sane_lists|pymdownx\.(details|superfences|highlight|inlinehilite|extra|emoji|tabbed|arithmatex|snippets|keys|mark|tilde|tasklist|magiclink|betterem|blocks\.\w+))$/;

export const pageName = (path: string, hasFolderUrls: boolean): string =>
  withoutExtension(path)
    .replace(/(^|\/)README$/, '$1index')
    .replace(/(?<!(^|\/)index)$/, hasFolderUrls ? '/index' : '')
    .concat('.html');

export async function loadSettings(context: RenderContext): Promise<MkDocsSettings> {
  const path =
    (await context.tree.find('mkdocs.yml')) ?? (await context.tree.find('mkdocs.yaml')) ?? 'mkdocs.yml';
  const text = (await readText(context, path)) ?? '';
  const values = await readWithParents(context, path, []);
  const locate = (word: string): SourceLocation => locateSetting({ path, text, line: 1 }, word);
  const root = posix.join('/', asText(values.docs_dir) ?? 'docs', '/').slice(1);
  if ((await context.tree.kind(root.slice(0, -1))) !== 'folder')
    throw new Problem('invalid', `the folder ${root} of docs_dir is not in the site`, locate('docs_dir'));
  if (values.nav && !Array.isArray(values.nav))
    throw new Problem('invalid', 'nav must be a list', locate('nav'));

  const [plugins, extensions] = [byName(values.plugins), byName(values.markdown_extensions)];
  for (const name of [...plugins.keys(), ...extensions.keys(), ...asList(values.hooks)]) {
    if (!UNDERSTOOD.test(name)) context.report(warning(`${name} needs Python, and is not run`, locate(name)));
  }

  const hasFolderUrls = !isFalse(values.use_directory_urls);
  const theme = asTable(values.theme);
  const redirects = Object.entries(asTable(plugins.get('redirects')?.redirect_maps)).map(
    ([from, value]): [string, string] => {
      const [to = '', fragment] = String(value).split('#');
      return [
        pageName(from, hasFolderUrls),
        (isWebUrl(to) ? to : `/${outputUrl(pageName(to, hasFolderUrls))}`) +
          (fragment ? `#${encodePath(fragment)}` : ''),
      ];
    },
  );
  const paths = (list: FieldValue | undefined): string[] =>
    [list].flat().flatMap((item) => asText(isTable(item) ? item.path : item) ?? []);
  const repositoryUrl = asText(values.repo_url);
  return {
    root,
    path,
    text,
    title: asText(values.site_name),
    description: asText(values.site_description),
    baseUrl: asText(values.site_url),
    language: asText(theme.language ?? theme.locale),
    logo: asText(theme.logo),
    repositoryUrl,
    editUrl: editUrl(repositoryUrl, values.edit_uri),
    styles: paths(values.extra_css),
    scripts: paths(values.extra_javascript),
    redirects,
    nav: Array.isArray(values.nav) ? values.nav : undefined,
    hasFolderUrls,
    hasPlaceholders: plugins.has('macros') || asList(values.hooks).length > 0,
    hasAutomaticReferences: plugins.has('mkdocstrings') || plugins.has('autorefs'),
    exclude: [
      '/templates/',
      `/${posix.relative(root, asText(theme.custom_dir) ?? `${root}templates`)}/`,
      ...asList(plugins.get('exclude')?.glob).map((glob) => `/${glob}`),
      ...[values.exclude_docs, values.draft_docs].flatMap((lines) => asList(lines, /\n/)),
    ].map((line) => line.replace(/\s+#.*/, '')),
    snippetFolders: asList(extensions.get('pymdownx.snippets')?.base_path ?? '.'),
    hasMath: extensions.has('pymdownx.arithmatex') || extensions.has('mdx_math'),
  };
}

/** A list of names, some with options, or a table of them. */
function byName(value: FieldValue | undefined): Map<string, Fields> {
  const entries = [value ?? []]
    .flat()
    .flatMap((item) => (isTable(item) ? Object.entries(item) : [[String(item), {}] as const]));
  return new Map(
    entries
      .filter(([name]) => name)
      .map(([name, options]) => [name.replace('markdown.extensions.', ''), asTable(options)]),
  );
}

/** MkDocs knows where GitHub, GitLab and Bitbucket edit files. An empty `edit_uri` turns the link off. */
function editUrl(repository: string | undefined, uri: FieldValue | undefined): string | undefined {
  const usual = /github\.com|gitlab\.com/.test(repository ?? '')
    ? 'edit/master/docs/'
    : /bitbucket\.org/.test(repository ?? '')
      ? 'src/default/docs/'
      : undefined;
  const [path, base] = [asText(uri ?? usual)?.replace(/\/?$/, '/'), repository?.replace(/\/?$/, '/')];
  return path && URL.canParse(path, base) ? `${new URL(path, base)}{path}` : undefined;
}

/** Python's tags are never run: `!ENV` gives its default, since no variable is set, and any other tag is dropped. */
const withoutTags = (text: string): string =>
  text
    .replace(/(?<=[:-] +)!ENV +(?:\[(?:[^\]\n]*,)([^\]\n]*)\]|\S+)/g, '$1')
    .replace(/(?<=[:-] +)!(?:!python\/\S*|relative\b)/g, '');

async function readWithParents(context: RenderContext, path: string, chain: string[]): Promise<Fields> {
  const text = await readText(context, path);
  if (text === undefined || chain.includes(path))
    throw new Problem('invalid', `${path} is missing, or inherits from itself`, { path: chain.at(-1) });
  const values = parseFields('yaml', { path, text: withoutTags(text), line: 1 }, 'the configuration');
  const parent = asText(values.inherit);
  return parent
    ? merge(await readWithParents(context, posix.join(parentFolder(path), parent), [...chain, path]), values)
    : values;
}

const merge = (base: Fields, own: Fields): Fields => ({
  ...base,
  ...Object.fromEntries(
    Object.entries(own).map(([key, value]) => [
      key,
      isTable(value) ? merge(asTable(base[key]), value) : value,
    ]),
  ),
});
