/** The plugins of `mkdocs.yml`. None is run. lazypress does the work of some, and above all of those that keep pages back. */

import type { RenderContext } from '../../contract/rule.js';
import {
  anything,
  checkRegExp,
  entries,
  flag,
  type Key,
  table,
  text,
  texts,
  unsupported,
} from '../../site/schema.js';
import type { Data, Table } from '../../text/data/data.js';
import { asTable, asText, dig, isFalse, isTable, isTrue, textOf } from '../../text/data/data.js';
import { readSource, readText } from '../../text/source-text.js';
import { asFolder } from '../../text/urls.js';
import { listByName, parseTaggedYaml } from './yaml.js';

/** Which files and pages the plugins keep back. */
export interface Filters {
  /** Globs whose `*` crosses slashes, and regular expressions, for the files that are left out. */
  globs: string[];
  patterns: string[];
  /** Lines as in `.gitignore`. */
  ignored: string[];
  /** The tags of pages that are left out. */
  tags: string[];
  /** The key of front matter that has those tags, if it is not `tags`. */
  tagKey?: string;
  /** True if only the pages whose `publish` says so are published. */
  isOptIn?: boolean;
  /** Globs for the pages that stay out of the search. */
  unsearched: string[];
  /** The folders of blogs' posts. */
  blogs: { folder: string; showsDrafts: boolean; waitsForDate: boolean }[];
  /** The name of the files whose values every page below them has. */
  metaFile?: string;
  /** Which pages a plugin would have encrypted: those with a password, or all that do not turn it off. */
  encrypts?: 'marked' | 'all';
  dropsUnusedFiles?: boolean;
  /** A plugin or a hook that is not run, and that may act on a page's `draft` or `password`. */
  unknownCode?: string;
}

export interface Plugins {
  names: string[];
  filters: Filters;
  redirects: [from: string, to: string][];
  isOffline?: boolean;
  removesComments?: boolean;
}

type PluginReader = (
  options: Table,
  key: Key,
  plugins: Plugins,
  context: RenderContext,
) => void | Promise<void>;

/** The plugins that change no page's words or address. */
const HARMLESS = [
  'search',
  'social',
  'privacy',
  'optimize',
  'typeset',
  'info',
  'htmlproofer',
  'open-in-new-tab',
];
/** The plugins that keep something back. If a variable could turn one on, it counts as on. */
const KEEPS_BACK =
  /exclu|filter|encrypt|password|protect|private|secret|ignore|select|draft|^(blog|meta|group)$/;
/** Of those, the ones that go by a page's own front matter, even where lazypress does not know them. */
const GOES_BY_PAGE = /draft/;

const READERS = new Map<string, PluginReader>(
  Object.entries({
    redirects(options, key, plugins) {
      plugins.redirects.push(...table({ redirect_maps: entries(text) })(options, key).redirect_maps);
    },

    exclude(options, key, { filters }) {
      const { glob, regex } = table({ glob: texts, regex: texts })(options, key);
      filters.globs.push(...glob);
      filters.patterns.push(...regex.map((each) => checkRegExp(each, key.below('regex', each))));
    },

    'exclude-search'(options, key, { filters }) {
      const schema = table(
        { exclude: texts, ignore: unsupported(), exclude_unreferenced: flag },
        'exclude_tags',
      );
      const { exclude, exclude_unreferenced } = schema(options, key);
      if (exclude_unreferenced)
        key.below('exclude_unreferenced').warn('exclude_unreferenced keeps every page out of the search');
      filters.unsearched.push(
        ...exclude.map((each) => each.replace(/#.*/, '')),
        ...(exclude_unreferenced ? ['*'] : []),
      );
    },

    'exclude-unused-files'(_options, _key, { filters }) {
      filters.dropsUnusedFiles = true;
    },

    async 'file-filter'(own, key, { filters }, context) {
      const file = asText(own.config);
      const options = file ? parseTaggedYaml(await readSource(context, asFolder(file).slice(0, -1))) : own;
      const fields = {
        exclude_glob: texts,
        exclude_regex: texts,
        exclude_tag: texts,
        metadata_property: text,
        mkdocsignore: flag,
        mkdocsignore_file: text,
      };
      const values = table(fields, 'config enabled enabled_on_serve filter_nav only_doc_pages')(options, key);
      filters.globs.push(...values.exclude_glob);
      filters.patterns.push(
        ...values.exclude_regex.map((each) => checkRegExp(each, key.below('exclude_regex', each))),
      );
      filters.tags.push(...values.exclude_tag);
      filters.tagKey = values.metadata_property?.toLowerCase();
      const ignoreFile =
        values.mkdocsignore && (await readText(context, values.mkdocsignore_file ?? '.mkdocsignore'));
      // That file's paths start from the root, so they are tried with and without their first folder.
      for (const line of ignoreFile ? ignoreFile.split('\n') : [])
        filters.ignored.push(line, line.replace(/^\/?docs\//, '/'));
    },

    'pub-meta'(options, key, { filters }) {
      filters.isOptIn = !/^(true|published|hidden)$/i.test(textOf(dig(options, 'publish.file_default')));
      filters.unknownCode ??= 'pub-meta';
      key.warn(
        'pub-meta needs Python, so pages are published by their own publish key, at their usual addresses',
      );
    },

    i18n(options, key, { filters }) {
      key.warn('i18n needs Python, and is not run');
      const only = asText(options.build_only_locale);
      for (const { locale, build } of [options.languages].flat().map(asTable)) {
        const code = asText(locale);
        if (code && (isFalse(build) || (only && only !== code)))
          filters.globs.push(`*.${code}.*`, `${code}/*`);
      }
    },

    encryptcontent(options, _key, { filters }) {
      const isGlobal = ['global_password', 'use_secret', 'password_file'].some((name) => name in options);
      filters.encrypts =
        isGlobal || dig(options, 'password_inventory._global') !== undefined ? 'all' : 'marked';
    },

    blog(options, key, { filters }) {
      const fields = { blog_dir: text, post_dir: text, draft: anything, draft_if_future_date: flag };
      const values = table(fields, '', anything)(options, key);
      key.warn(
        "the blog's posts are ordinary pages at their files' addresses, and it has no archive or categories",
      );
      filters.blogs.push({
        folder: asFolder(
          (values.post_dir ?? '{blog}/posts').replace('{blog}', () => values.blog_dir ?? 'blog'),
        ),
        showsDrafts: isTrue(values.draft),
        waitsForDate: values.draft_if_future_date === true,
      });
    },

    meta(options, key, { filters }) {
      filters.metaFile = table({ meta_file: text })(options, key).meta_file ?? '.meta.yml';
    },

    minify(options, _key, plugins) {
      plugins.removesComments = isTrue(dig(options, 'htmlmin_opts.remove_comments'));
    },

    offline(_options, _key, plugins) {
      plugins.isOffline = true;
    },

    group: (options, key, plugins, context) =>
      addPlugins(context, options.plugins, key.below('plugins'), plugins),
  } satisfies Record<string, PluginReader>),
);

export async function readPlugins(
  context: RenderContext,
  value: Data,
  hooks: string[],
  root: Key,
): Promise<Plugins> {
  const filters = {
    globs: [],
    patterns: [],
    ignored: [],
    tags: [],
    unsearched: [],
    blogs: [],
    unknownCode: hooks[0],
  };
  const plugins: Plugins = { names: [], filters, redirects: [] };
  for (const hook of hooks) root.below('hooks', hook).warn(`${hook} needs Python, and is not run`);
  await addPlugins(context, value, root.below('plugins'), plugins);
  return plugins;
}

async function addPlugins(context: RenderContext, value: Data, list: Key, plugins: Plugins): Promise<void> {
  for (const [written, stated] of listByName(value)) {
    const name = written.replace(/^material\//, '');
    const { enabled, ...options } = asTable(stated);
    const isOff = isTable(enabled) ? !isTrue(enabled.unlessSet) && !KEEPS_BACK.test(name) : isFalse(enabled);
    if (isOff || HARMLESS.includes(name)) continue;
    plugins.names.push(name);
    const key = list.below(written);
    const read = READERS.get(name);
    if (read) await read(options, key, plugins, context);
    else if (KEEPS_BACK.test(name) && !GOES_BY_PAGE.test(name)) {
      plugins.filters.globs.push('*');
      key.warn(
        `${name} is not run, and may keep pages back, so nothing is published; list such pages in exclude_docs instead`,
      );
    } else {
      plugins.filters.unknownCode ??= name;
      key.warn(`${name} needs Python, and is not run`);
    }
  }
}
