/** The `literate:` part of `lazypress.yaml`. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import type { Brackets } from '../../markup/code/docket.js';
import { findLanguageName } from '../../markup/code/languages.js';
import type { SiteConfig } from '../../site/settings.js';
import { type SettingsFile, settingsFile } from '../../site/settings-file.js';
import {
  asBoolean,
  asList,
  asText,
  type Data,
  entriesOf,
  isTable,
  lowerCaseKeys,
  textOf,
} from '../../text/data/data.js';
import { findKeyLine } from '../../text/data/parse.js';
import { readText } from '../../text/source-text.js';

/** A value for the files that a pattern matches. The first rule that matches a file counts. */
export type FileRule = [pattern: string, value: string];

/** The options that decide which files are shown, and how they are read. */
export interface Selection {
  languages: FileRule[];
  comments: FileRule[];
  exclude: string[];
  brackets: Brackets;
}

export interface LiterateSettings {
  selection: Selection;
  title?: string;
  isLinear: boolean;
  math: boolean;
  files: Partial<Record<(typeof FILE_KEYS)[number], string>>;
  textFilter?: string;
  codeFilter?: string;
  /** Pages that join several sources: each output name, with its sources. */
  joins: [name: string, sources: string[]][];
}

export interface LiterateConfig extends SiteConfig {
  structure: Selection & { root: ''; css?: string; logo?: string; timeZone?: string };
  options: LiterateSettings;
  /** True if the site's template lists every source. */
  listsSources: boolean;
}

export async function loadLiterateConfig(
  context: RenderContext,
  { settings }: SettingsFile,
): Promise<LiterateConfig> {
  const options = await context.derive(literateSettings, null);
  const { selection, files } = options;
  const ownFiles = Object.values(files).flatMap((path) =>
    path ? `/${path.replace(/[^\w/]/g, '\\$&')}` : [],
  );
  const exclude = [...selection.exclude, ...ownFiles];
  const template = files.template && (await readText(context, files.template));
  return {
    settings: { title: options.title },
    structure: {
      ...selection,
      root: '',
      exclude,
      css: files.css,
      logo: settings.logo && inSite(settings.logo),
      timeZone: settings.timeZone,
    },
    options,
    listsSources: /\{\{[#^]\s*sources/.test(template ?? ''),
  };
}

const FILE_KEYS = ['css', 'template', 'header', 'footer'] as const;
const KEYS = [
  ...FILE_KEYS,
  ...'title layout math language comment exclude join brackets textfilter codefilter'.split(' '),
];
const inSite = (path: string): string => posix.join('/', path).slice(1).normalize('NFC');

/**
 * Compiles a `comment` setting. A pattern without `^` matches at the start of the line, after any
 * indentation.
 */
export const commentPattern = (raw: string): RegExp =>
  new RegExp(raw.startsWith('^') ? raw : `^\\s*(?:${raw})`);

export const literateSettings = defineRule(
  'literate/options',
  async (context, _: null): Promise<LiterateSettings> => {
    const { path, values: all } = await context.derive(settingsFile, null);
    const values = lowerCaseKeys(all.literate);
    const text = (await readText(context, path)) ?? '';
    const refuse = (key: string, message: string): never[] => {
      context.report(
        warning(`${message}, and is not used`, { path, line: findKeyLine({ path, text, line: 1 }, key) }),
      );
      return [];
    };

    for (const key of Object.keys(values))
      if (!KEYS.includes(key)) refuse(key, `"${key}" is not an option of literate`);
    const layout = asText(values.layout)?.toLowerCase() ?? 'parallel';
    if (!/^(parallel|side-by-side|linear)$/.test(layout))
      refuse('layout', `the layout "${layout}" is neither parallel nor linear`);

    const files: LiterateSettings['files'] = {};
    for (const key of FILE_KEYS) {
      const name = asText(values[key]);
      if (name) files[key] = await context.tree.find(inSite(name));
      if (name && !files[key]) refuse(key, `${name} is not in the site`);
    }

    const languages = parseFileRules(values.language).flatMap(([pattern, raw]): FileRule[] => {
      const name = findLanguageName(raw);
      return name ? [[pattern, name]] : refuse('language', `"${raw}" is not a known language`);
    });
    const comments = parseFileRules(values.comment).flatMap((rule): FileRule[] => {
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
    const joins = entriesOf(joined).map(([name, sources]): LiterateSettings['joins'][number] => [
      inSite(name).replace(/(\.html)?$/, '.html'),
      asList(sources).map(inSite),
    ]);

    return {
      selection: {
        languages,
        comments,
        exclude: asList(values.exclude),
        brackets: parseBrackets(values.brackets),
      },
      title: asText(values.title),
      isLinear: layout === 'linear',
      math: asBoolean(values.math) ?? true,
      files,
      textFilter: asText(values.textfilter),
      codeFilter: asText(values.codefilter),
      joins: joins.filter(([, sources]) => sources.length > 0),
    };
  },
);

/** One value for every file, or a table of them by pattern. `.ext` is short for `*.ext`. */
function parseFileRules(value: Data): FileRule[] {
  return entriesOf(isTable(value) ? value : { '*': value }).flatMap(([pattern, each]): FileRule[] =>
    asText(each) ? [[pattern.replace(/^\.\w+$/, '*$&'), textOf(each)]] : [],
  );
}

/** Parses the `brackets` setting: `@`, `{}`, `<< >>` or a list of two. */
function parseBrackets(value: Data): Brackets {
  const parts = asList(value, /\s+/);
  const [only = '~'] = parts;
  const half = only.length / 2;
  if (parts.length > 1) return [only, parts[1] as string];
  return Number.isInteger(half) ? [only.slice(0, half), only.slice(half)] : [only, only];
}
