/** The `literate:` part of `lazypress.yaml`. */
import { posix } from 'node:path';
import { defineRule, warning } from '../../engine/dialect.js';
import type { Brackets } from '../../markup/code/docket.js';
import { nameOfLanguage } from '../../markup/code/languages.js';
import { foldKeys, isOn, isTable, lineOfKey, listOf, textOf, type Value } from '../../markup/fields.js';
import { readText } from '../../markup/text.js';
import { settingsFile } from '../settings-file.js';

/** A value for the files that a pattern matches. The first rule that matches a file counts. */
export type FileRule = [pattern: string, value: string];

/** The options that decide which files are shown, and how they are read. */
export interface Selection {
  languages: FileRule[];
  comments: FileRule[];
  exclude: string[];
  brackets: Brackets;
}

export interface Options {
  selection: Selection;
  title?: string;
  isLinear: boolean;
  math: boolean;
  files: Partial<Record<(typeof FILE_KEYS)[number], string>>;
  textFilter?: string;
  codeFilter?: string;
  /** Each an output, with the sources that it joins. */
  joins: [name: string, sources: string[]][];
}

const FILE_KEYS = ['css', 'template', 'header', 'footer'] as const;
const KEYS = [
  ...FILE_KEYS,
  ...'title layout math language comment exclude join brackets textfilter codefilter'.split(' '),
];
const inSite = (path: string): string => posix.join('/', path).slice(1).normalize('NFC');

/** A pattern that is not anchored is a marker at the start of the line. */
export const commentPattern = (typed: string): RegExp =>
  new RegExp(typed.startsWith('^') ? typed : `^\\s*(?:${typed})`);

export const options = defineRule('literate/options', async (site, _: null): Promise<Options> => {
  const { path, values: all } = await site.derive(settingsFile, null);
  const values = isTable(all.literate) ? foldKeys(all.literate) : {};
  const text = (await readText(site, path)) ?? '';
  const refuse = (key: string, message: string): never[] => {
    site.report(
      warning(`${message}, and is not used`, { path, line: lineOfKey({ path, text, line: 1 }, key) }),
    );
    return [];
  };

  for (const key of Object.keys(values))
    if (!KEYS.includes(key)) refuse(key, `"${key}" is not an option of literate`);
  const layout = textOf(values.layout)?.toLowerCase() ?? 'parallel';
  if (!/^(parallel|side-by-side|linear)$/.test(layout))
    refuse('layout', `the layout "${layout}" is neither parallel nor linear`);

  const files: Options['files'] = {};
  for (const key of FILE_KEYS) {
    const name = textOf(values[key]);
    if (name) files[key] = await site.tree.find(inSite(name));
    if (name && !files[key]) refuse(key, `${name} is not in the site`);
  }

  const languages = rulesOf(values.language).flatMap(([pattern, typed]): FileRule[] => {
    const name = nameOfLanguage(typed);
    return name ? [[pattern, name]] : refuse('language', `"${typed}" is not a known language`);
  });
  const comments = rulesOf(values.comment).flatMap((rule): FileRule[] => {
    try {
      commentPattern(rule[1]);
      return [rule];
    } catch (error) {
      return refuse(
        'comment',
        `the comment pattern ${rule[1]} is not valid (${(error as Error).message.split(': ').at(-1)})`,
      );
    }
  });

  const joined = isTable(values.join) ? values.join : { 'index.html': values.join ?? [] };
  const joins = Object.entries(joined).map(([name, sources]): Options['joins'][number] => [
    inSite(name).replace(/(\.html)?$/, '.html'),
    listOf(sources).map(inSite),
  ]);

  return {
    selection: {
      languages,
      comments,
      exclude: listOf(values.exclude),
      brackets: bracketsOf(values.brackets),
    },
    title: textOf(values.title),
    isLinear: layout === 'linear',
    math: values.math === undefined || isOn(values.math),
    files,
    textFilter: textOf(values.textfilter),
    codeFilter: textOf(values.codefilter),
    joins: joins.filter(([, sources]) => sources.length > 0),
  };
});

/** One value for every file, or a table of them by pattern. `.ext` is short for `*.ext`. */
function rulesOf(value: Value | undefined): FileRule[] {
  return Object.entries(isTable(value) ? value : { '*': value }).flatMap(([pattern, each]): FileRule[] =>
    typeof each === 'string' && each.trim() ? [[pattern.replace(/^\.\w+$/, '*$&'), each]] : [],
  );
}

/** `@`, `{}`, `<< >>` or a list of two. */
function bracketsOf(value: Value | undefined): Brackets {
  const parts = listOf(value, /\s+/);
  const [only = '~'] = parts;
  const half = only.length / 2;
  if (parts.length > 1) return [only, parts[1] as string];
  return Number.isInteger(half) ? [only.slice(0, half), only.slice(half)] : [only, only];
}
