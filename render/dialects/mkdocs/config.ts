/** `mkdocs.yml`. */

import { posix } from 'node:path';
import { Problem } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import type { Field } from '../../site/schema.js';
import { anything, flag, listOf, rootKey, table, text, texts, unsupported } from '../../site/schema.js';
import type { Script, Settings, SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import type { Data } from '../../text/data/data.js';
import { asList, asText, isTable, textOf } from '../../text/data/data.js';
import type { SourceText } from '../../text/source-text.js';
import { asFolder, encodePath, isWebUrl, outputUrl, withoutExtension } from '../../text/urls.js';
import { findMkDocsConfig } from '../detection.js';
import type { CriticMode, Extensions } from './extensions.js';
import { readExtensions } from './extensions.js';
import type { Filters } from './plugins.js';
import { readPlugins } from './plugins.js';
import { readWithParents } from './yaml.js';

export interface MkDocsConfig extends SiteConfig {
  structure: {
    root: string;
    hasFolderUrls: boolean;
    /** Lists of lines as in `.gitignore`. A file that any of them matches is left out. */
    exclusions: string[][];
    filters: Filters;
    /** These take text out of a page, so they decide where its title may come from. */
    hasMacros: boolean;
    critic?: CriticMode;
    timeZone?: string;
  };
  markup: Extensions & {
    root: string;
    hasMacros: boolean;
    hasPlaceholders: boolean;
    hasAutomaticReferences: boolean;
  };
  nav?: Data[];
  /** Lines as in `.gitignore`, for the pages that the automatic navigation leaves out. */
  notInNav: string[];
  redirects: [output: string, to: string][];
  /** The file itself, in which to find the line of a dead entry. */
  file: SourceText;
}

/** The plugins that run Jinja over each page. */
const JINJA_PLUGINS = ['macros', 'markdownextradata', 'jinja2'];

const scriptTable = table({ path: text, type: text, async: flag, defer: flag });

const script: Field<Script | undefined> = (value, key) => {
  const { path, type } = isTable(value)
    ? scriptTable(value, key)
    : { path: text(value, key), type: undefined };
  return path
    ? { path, type: type ?? (!isTable(value) && path.endsWith('.mjs') ? 'module' : undefined) }
    : undefined;
};

const patterns: Field<string[]> = (value) =>
  Array.isArray(value) ? asList(value) : textOf(value).split('\n');

const themeTable = table(
  { logo: text, language: text, locale: text, custom_dir: text },
  'name highlightjs hljs_languages hljs_style include_search_page search_index_only',
  unsupported('is not used by the built-in theme'),
);

const notShown = unsupported('is not shown by the built-in theme');

const schema = table(
  {
    site_name: text,
    site_description: text,
    site_url: text,
    docs_dir: text,
    use_directory_urls: flag,
    nav: anything,
    not_in_nav: patterns,
    exclude_docs: patterns,
    draft_docs: patterns,
    repo_url: text,
    edit_uri: anything,
    edit_uri_template: text,
    extra_css: texts,
    extra_javascript: listOf(script),
    theme: (value, key) => themeTable(isTable(value) ? value : {}, key),
    plugins: anything,
    hooks: texts,
    markdown_extensions: anything,
    copyright: notShown,
    // Any other key of `extra` is a variable for templates and macros, which have their own diagnostics.
    extra: table(
      {
        alternate: notShown,
        analytics: notShown,
        consent: notShown,
        homepage: notShown,
        social: notShown,
        version: (value, key) => isTable(value) && notShown(value, key),
      },
      '',
      anything,
    ),
  },
  'INHERIT dev_addr remote_branch remote_name repo_name site_author site_dir strict validation watch',
);

type Values = ReturnType<typeof schema>;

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
  const { values: written, files } = await readWithParents(
    context,
    (await findMkDocsConfig(context.tree)) ?? 'mkdocs.yml',
  );
  const key = rootKey(files, warn);
  const values = schema(written, key);
  const root = asFolder(values.docs_dir ?? 'docs');
  if ((await context.tree.kind(root.slice(0, -1))) !== 'folder')
    throw new Problem(
      'invalid',
      `the folder ${root} of docs_dir is not in the site`,
      key.below('docs_dir').location,
    );
  if (values.nav && !Array.isArray(values.nav))
    throw new Problem('invalid', 'nav must be a list', key.below('nav').location);
  const { custom_dir: overrides } = values.theme;
  if (overrides)
    key.below('theme', 'custom_dir').warn(`the templates and files in ${overrides} are not used`);
  if (values.exclude_docs.some((line) => /^\s*!\/?\./.test(line)))
    key.below('exclude_docs').warn('a name that begins with a dot is never served, apart from .well-known');

  const plugins = await readPlugins(context, values.plugins, values.hooks, key);
  const extensions = readExtensions(values.markdown_extensions, key.below('markdown_extensions'));
  const has = (...names: string[]): boolean => names.some((name) => plugins.names.includes(name));
  if (has('callouts')) extensions.syntax.push('alerts');
  const hasFolderUrls = values.use_directory_urls !== false && !plugins.isOffline;
  const ownFolders = overrides ? [`/${posix.relative(root, overrides)}/`] : [];
  return {
    file: files.findLast(({ text }) => /^nav:/m.test(text)) ?? (files.at(-1) as SourceText),
    settings: readSettings(values),
    structure: {
      root,
      hasFolderUrls,
      exclusions: [
        ['/templates/', ...values.exclude_docs],
        values.draft_docs,
        ownFolders,
        plugins.filters.ignored,
      ],
      filters: plugins.filters,
      hasMacros: has(...JINJA_PLUGINS),
      critic: extensions.critic,
      timeZone: shared.settings.timeZone,
    },
    markup: {
      ...extensions,
      root,
      removesComments: extensions.removesComments || plugins.removesComments,
      hasMacros: has(...JINJA_PLUGINS),
      hasPlaceholders: has(...JINJA_PLUGINS) || values.hooks.length > 0,
      hasAutomaticReferences: has('mkdocstrings', 'autorefs'),
    },
    nav: Array.isArray(values.nav) ? values.nav : undefined,
    notInNav: values.not_in_nav,
    redirects: plugins.redirects.map(([from, target]) => {
      const [to = '', fragment] = target.split('#');
      const url = isWebUrl(to) ? to : `/${outputUrl(pageOutput(to, hasFolderUrls))}`;
      return [pageOutput(from, hasFolderUrls), fragment ? `${url}#${encodePath(fragment)}` : url];
    }),
  };
}

function readSettings(values: Values): Settings {
  const { theme } = values;
  return {
    title: values.site_name,
    description: values.site_description,
    baseUrl: values.site_url,
    language: theme.language ?? theme.locale,
    logo: theme.logo,
    repositoryUrl: values.repo_url,
    editUrl: findEditUrl(values),
    styles: values.extra_css,
    scripts: values.extra_javascript,
  };
}

/** MkDocs knows where GitHub, GitLab and Bitbucket edit files. An empty `edit_uri` turns the link off. */
function findEditUrl({
  repo_url: repository = '',
  edit_uri: stated,
  edit_uri_template: template,
}: Values): string | undefined {
  let usual: string | undefined;
  if (/bitbucket\.org/.test(repository)) usual = 'src/default/docs/';
  if (/github\.com|gitlab\.com/.test(repository)) usual = 'edit/master/docs/';
  const path = template?.replaceAll('!q}', '}') ?? asText(stated ?? usual)?.replace(/\/?$/, '/{path}');
  if (!path) return undefined;
  const base = /^[?#]/.test(path) ? repository : repository.replace(/\/?$/, '/');
  const url = URL.canParse(path) ? new URL(path) : URL.canParse(path, base) && new URL(path, base);
  return url ? url.href.replace(/%7B(path\w*)%7D/g, '{$1}') : undefined;
}
