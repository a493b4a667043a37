/** The `markdown_extensions` of `mkdocs.yml`. One that is not named there does not run. */

import type { PythonOptions, Syntax } from '../../markup/markdown/python/flavour.js';
import {
  anything,
  fixed,
  flag,
  type Key,
  oneOf,
  table,
  text,
  texts,
  unsupported,
} from '../../site/schema.js';
import type { Data } from '../../text/data/data.js';
import { asList, asTable, asText, isFalse, isTrue, readKey } from '../../text/data/data.js';
import type { SnippetOptions } from './snippets.js';
import { listByName } from './yaml.js';

export type CriticMode = 'view' | 'accept' | 'reject';

export interface Extensions extends PythonOptions {
  snippets?: SnippetOptions;
  critic?: CriticMode;
  removesComments?: boolean;
}

type ExtensionReader = (options: Data, key: Key, extensions: Extensions) => void;

/** Turns on some syntax. `harmless` are the extension's options that make no difference here. */
const gives =
  (syntax: Syntax[], harmless = ''): ExtensionReader =>
  (options, key, extensions) => {
    table({}, harmless)(options, key);
    extensions.syntax.push(...syntax);
  };

/** An extension with two kinds of syntax, each of which an option can turn off. */
const givesEach =
  (byOption: Record<string, Syntax>, harmless: string): ExtensionReader =>
  (options, key, { syntax }) => {
    table({}, `${harmless} ${Object.keys(byOption).join(' ')}`)(options, key);
    for (const [option, each] of Object.entries(byOption))
      if (!isFalse(readKey(options, option))) syntax.push(each);
  };

const asBoxes: ExtensionReader = (_options, key, { syntax }) => {
  key.warn(`the blocks of ${key.name.replace('markdown_extensions.', '')} are shown as plain boxes`);
  syntax.push('blocks');
};

const EXTRA: Syntax[] = ['abbreviations', 'attributes', 'definitions', 'footnotes', 'markdownInHtml'];
const CODE_OPTIONS = `anchor_linenums css_class extend_pygments_lang guess_lang legacy_no_wrap_code line_anchors line_spans
  linenums_class linenums_style noclasses pygments_lang_class pygments_style stripnl use_pygments`;

const highlighting: ExtensionReader = (options, key) =>
  void table({ linenums: fixed(false), auto_title: fixed(false) }, CODE_OPTIONS)(options, key);

const READERS = new Map<string, ExtensionReader>(
  Object.entries({
    abbr: gives(['abbreviations']),
    admonition: gives(['admonitions']),
    attr_list: gives(['attributes']),
    callouts: gives(['alerts'], 'strip_period'),
    codehilite: highlighting,
    def_list: gives(['definitions']),
    extra: gives(EXTRA),
    fenced_code: gives([], 'lang_prefix'),
    footnotes: gives(['footnotes'], 'BACKLINK_TEXT BACKLINK_TITLE SEPARATOR UNIQUE_IDS'),
    gfm_admonition: gives(['alerts']),
    'github-callouts': gives(['alerts']),
    md_in_html: gives(['markdownInHtml']),
    mdx_math: gives(['math'], 'enable_dollar_delimiter'),
    mdx_truly_sane_lists: gives([], 'nested_indent truly_sane'),
    meta: gives([]),
    nl2br: gives(['lineBreaks']),
    sane_lists: gives([]),
    smarty: gives(['smartPunctuation']),
    tables: gives([], 'use_align_attribute'),
    toc: readToc,
    'pymdownx.arithmatex': gives(
      ['math'],
      'generic preview smart_dollar block_tag inline_tag tex_inline_wrap tex_block_wrap',
    ),
    'pymdownx.betterem': gives([], 'smart_enable'),
    'pymdownx.blocks.admonition': gives(['blocks'], 'types'),
    'pymdownx.blocks.caption': asBoxes,
    'pymdownx.blocks.definition': asBoxes,
    'pymdownx.blocks.details': gives(['blocks'], 'types'),
    'pymdownx.blocks.html': asBoxes,
    'pymdownx.blocks.tab': asBoxes,
    'pymdownx.caret': givesEach({ insert: 'insertions', superscript: 'superscripts' }, 'smart_insert'),
    'pymdownx.details': gives(['details']),
    'pymdownx.emoji': gives(['emoji'], 'emoji_index emoji_generator options title alt'),
    'pymdownx.extra': gives(EXTRA),
    'pymdownx.highlight': highlighting,
    'pymdownx.inlinehilite': gives(['inlineCode'], 'css_class style_plain_text'),
    'pymdownx.keys': gives(['keys'], 'camel_case strict'),
    'pymdownx.magiclink': gives(['bareLinks'], 'provider user repo'),
    'pymdownx.mark': gives(['marks'], 'smart_mark'),
    'pymdownx.saneheaders': gives([]),
    'pymdownx.snippets': readSnippets,
    'pymdownx.superfences': readFences,
    'pymdownx.tabbed': gives(['tabs'], 'alternate_style combine_header_slug separator slugify'),
    'pymdownx.tasklist': gives(['tasks'], 'clickable_checkbox custom_checkbox'),
    'pymdownx.tilde': givesEach({ delete: 'deletions', subscript: 'subscripts' }, 'smart_delete'),

    'pymdownx.critic'(options, key, extensions) {
      extensions.critic = table({ mode: oneOf('view', 'accept', 'reject') })(options, key).mode ?? 'view';
    },
    'pymdownx.quotes'(options, key, { syntax }) {
      if (table({ callouts: flag })(options, key).callouts) syntax.push('alerts');
    },
    'pymdownx.striphtml'(options, key, extensions) {
      extensions.removesComments = table({ strip_comments: flag })(options, key).strip_comments !== false;
    },
  } satisfies Record<string, ExtensionReader>),
);

export function readExtensions(value: Data, list: Key): Extensions {
  const extensions: Extensions = {
    syntax: [],
    slugs: { kind: 'ascii', separator: '-' },
    contentsMarker: '[TOC]',
  };
  for (const [written, options] of listByName(value)) {
    const name = written.replace('markdown.extensions.', '').replace(/:\w*$/, '');
    const read = READERS.get(name);
    if (read) read(options, list.below(written), extensions);
    else list.below(written).warn(`${name} needs Python, and is not run`);
  }
  return extensions;
}

function readToc(options: Data, key: Key, extensions: Extensions): void {
  const {
    slugify,
    separator = '-',
    marker,
  } = table(
    { slugify: anything, separator: text, marker: anything, baselevel: fixed('1') },
    'anchorlink anchorlink_class permalink permalink_class permalink_leading permalink_title title title_class toc_class',
  )(options, key);
  const name = asText(readKey(slugify, 'function')) ?? 'markdown.extensions.toc.slugify';
  const kwds = asTable(readKey(slugify, 'kwds'));
  if (marker !== undefined) extensions.contentsMarker = asText(marker);
  if (name.startsWith('pymdownx.slugs.')) {
    const impliedCase = name.includes('gfm')
      ? 'lower-ascii'
      : /uslugify(?!_cased)/.test(name)
        ? 'lower'
        : 'none';
    const isEncoded = isTrue(kwds.percent_encode) || name.endsWith('_encoded');
    extensions.slugs = {
      kind: 'pymdownx',
      separator,
      case: asText(kwds.case) ?? impliedCase,
      form: asText(kwds.normalize),
      isEncoded,
    };
    return;
  }
  if (!name.startsWith('markdown.extensions.toc.'))
    key.below('slugify').warn(`${name} needs Python, so headings have their usual ids`);
  extensions.slugs = { kind: name.endsWith('.slugify_unicode') ? 'unicode' : 'ascii', separator };
}

function readSnippets(options: Data, key: Key, extensions: Extensions): void {
  const values = table(
    {
      base_path: texts,
      auto_append: texts,
      restrict_base_path: flag,
      dedent_subsections: flag,
      url_download: fixed(false),
    },
    'backoff_factor check_paths encoding max_retries url_max_size url_request_headers url_timeout',
  )(options, key);
  extensions.snippets = {
    folders: values.base_path.length > 0 ? values.base_path : ['.'],
    appended: values.auto_append,
    staysInFolders: values.restrict_base_path !== false,
    dedents: values.dedent_subsections === true,
  };
}

/** Mermaid's fences are drawn. Any other custom fence is shown as code. */
function readFences(options: Data, key: Key): void {
  const { custom_fences } = table(
    { custom_fences: anything, disable_indented_code_blocks: unsupported() },
    'css_class preserve_tabs relaxed_headers',
  )(options, key);
  for (const name of asList(custom_fences).filter((each) => each !== 'mermaid'))
    key.below('custom_fences', 'name', name).warn(`the custom fence ${name} is shown as code`);
}
