/**
 * Reports the settings that Jekyll or a built-in plugin would act on, and lazypress does not. Any other key may be a
 * template's variable, so none is unknown.
 */

import { type Field, fixed, type Key, oneOf, table, unsupported } from '../../site/schema.js';
import { asText, type Table } from '../../text/data/data.js';
import type { PluginName } from './plugin-list.js';

const variable: Field<undefined> = () => undefined;
const some = (fields: Record<string, Field<unknown>>): Field<unknown> => table(fields, '', variable);

const markdown: Field<void> = (value, key) => {
  if (!/kramdown/i.test(asText(value) ?? 'kramdown')) key.warn('Markdown is read as kramdown reads it');
};

const encoding: Field<void> = (value, key) => {
  if (!/utf-?8/i.test(asText(value) ?? 'utf-8'))
    key.warn("encoding is not used: each file's own is detected");
};

const KRAMDOWN = some({
  input: fixed('GFM', "is not used: kramdown reads GitHub's Markdown"),
  auto_id_stripping: fixed(false),
  entity_output: fixed('as_char'),
  footnote_backlink_inline: fixed(false),
  gfm_quirks: fixed('paragraph_end'),
  header_offset: fixed('0'),
  html_to_native: fixed(false),
  link_defs: unsupported(),
  math_engine: fixed('mathjax', 'is not used: formulas are left for a script such as MathJax'),
  parse_span_html: fixed(true),
  remove_line_breaks_for_cjk: fixed(false),
  syntax_highlighter: fixed('rouge'),
  syntax_highlighter_opts: some({
    css_class: fixed('highlight'),
    default_lang: fixed('plaintext'),
    formatter: unsupported(),
    line_numbers: fixed(false, 'is not used; put it under block'),
    block: some({ start_line: fixed('1') }),
    span: some({ line_numbers: fixed(false), disable: fixed(false) }),
  }),
  template: unsupported(),
  transliterated_header_ids: fixed(false),
  typographic_symbols: unsupported(),
});

const DATA_READER = some({ csv_converters: unsupported(), headers: fixed(true), encoding });

const JEKYLL = some({
  markdown,
  encoding,
  highlighter: oneOf('rouge', 'pygments', 'none'),
  kramdown: KRAMDOWN,
  show_drafts: fixed(false, 'is not used: drafts are never published'),
  time: unsupported('only keeps later posts back: site.time is when the site was published'),
  lsi: fixed(false, 'is not used: related posts are the newest ones'),
  csv_reader: DATA_READER,
  tsv_reader: DATA_READER,
});

const JEMOJI = some({ emoji: unsupported('is not used: emoji are characters, and not pictures') });

export function reportUnusedSettings(values: Table, plugins: PluginName[], root: Key): void {
  JEKYLL(values, root);
  if (plugins.includes('jemoji')) JEMOJI(values, root);
}
