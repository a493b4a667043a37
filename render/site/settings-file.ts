/** Reads `lazypress.yaml`. */

import type { SourceLocation } from '../../common/problem.js';
import { defineRule, type RenderContext } from '../contract/rule.js';
import { VARIABLES_FILE } from '../contract/source-tree.js';
import { asBoolean, lowerCaseKeys, mergeTables, type Table, textOf } from '../text/data/data.js';
import { isTimeZone } from '../text/data/dates.js';
import { findKeyLine, parseTable } from '../text/data/parse.js';
import { readSource } from '../text/source-text.js';
import { isWebUrl } from '../text/urls.js';
import { checked, type Field, flag, rootKey, table, text, unsupported } from './schema.js';
import { isLanguage, type Settings } from './settings.js';

export const isSettingsFile = (path: string): boolean => /^lazypress\.ya?ml$/i.test(path);

export interface SettingsFile {
  path: string;
  dialect?: string;
  settings: Settings;
  /** Every key, in lower case, for those that only one dialect has. */
  values: Table;
}

/** `#7a1f5c`, or a name such as `teal`. */
const COLOUR = /^(#[\da-f]{3,8}|[a-z]{3,20})$/i;

const validText =
  (expected: string, isValid: (text: string) => boolean): Field<string | undefined> =>
  (value, key) => {
    const stated = text(value, key);
    if (stated === undefined || isValid(stated)) return stated;
    key.warn(`"${stated}" is not ${expected}, and is not used`);
    return undefined;
  };

const colour = validText('a colour such as "#7a1f5c" or teal', (stated) => COLOUR.test(stated));

const schema = table(
  {
    dialect: text,
    title: text,
    description: text,
    baseUrl: validText('an http or https URL', isWebUrl),
    language: validText('a language tag such as en or pt-BR', isLanguage),
    timezone: validText('a time zone such as Europe/Lisbon', isTimeZone),
    logo: text,
    accent(value, key) {
      if (value === null) key.warn('accent is empty; a colour that begins with # needs quotation marks');
      return colour(value, key);
    },
    search: flag,
    images: flag,
    feed: checked(
      'full, summary or false',
      (value) => asBoolean(value) ?? /^(full|summary)$/.exec(textOf(value).toLowerCase())?.[0],
    ),
    math: flag,
    sidebar: flag,
  },
  // The dialects that have these keys read them from `values`.
  'literate macros st_sopath vienna_plugindir',
  unsupported('is not a setting of lazypress, and is not used'),
);

export const settingsFile = defineRule('settings-file', async (context, _: null): Promise<SettingsFile> => {
  const found = (await context.tree.find('lazypress.yaml')) ?? (await context.tree.find('lazypress.yml'));
  const source = await readSource(context, found ?? 'lazypress.yaml');
  const written = lowerCaseKeys(parseTable('yaml', source, 'the settings file'));
  const variables = await readSource(context, VARIABLES_FILE);
  const values = variables.text ? mergeTables(written, parseTable('yaml', variables, 'the file')) : written;
  const stated = schema(values, rootKey([source], context.report));
  const settings = {
    title: stated.title,
    description: stated.description,
    baseUrl: stated.baseUrl,
    language: stated.language?.replace('_', '-'),
    timeZone: stated.timezone,
    logo: stated.logo,
    accent: stated.accent,
    hasSearch: stated.search,
    resizesPictures: stated.images,
    hasFeeds: stated.feed === undefined ? undefined : stated.feed !== false,
    hasWholeFeed: stated.feed !== 'summary',
  };
  return { path: source.path, dialect: stated.dialect?.toLowerCase(), settings, values };
});

export const loadSharedBaseUrl = async (context: RenderContext): Promise<string | undefined> =>
  context.baseUrl((await loadSharedSettings(context)).baseUrl);

/** What `lazypress.yaml` alone says, for code that has no reader. */
export const loadSharedSettings = async (context: RenderContext): Promise<Settings> =>
  (await context.derive(settingsFile, null)).settings;

/** The line of the settings file that sets a key, for diagnostics. */
export async function locateKey(context: RenderContext, path: string, key: string): Promise<SourceLocation> {
  return { path, line: findKeyLine(await readSource(context, path), key) };
}
