/** Reads `lazypress.yaml`. */

import { type SourceLocation, warning } from '../../common/problem.js';
import { defineRule, type RenderContext } from '../contract/rule.js';
import { asBoolean, asText, lowerCaseKeys, type Table } from '../text/data/data.js';
import { isTimeZone } from '../text/data/dates.js';
import { findKeyLine, parseTable } from '../text/data/parse.js';
import { readSource } from '../text/source-text.js';
import { isWebUrl } from '../text/urls.js';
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

export const settingsFile = defineRule('settings-file', async (context, _: null): Promise<SettingsFile> => {
  const found = (await context.tree.find('lazypress.yaml')) ?? (await context.tree.find('lazypress.yml'));
  const source = await readSource(context, found ?? 'lazypress.yaml');
  const { path } = source;
  const values = lowerCaseKeys(parseTable('yaml', source, 'the settings file'));

  function checked(key: string, isValid: (text: string) => boolean, expected: string): string | undefined {
    const text = asText(values[key]);
    if (text === undefined || isValid(text)) return text;
    const location = { path, line: findKeyLine(source, key) };
    context.report(warning(`"${text}" is not ${expected}, and is not used`, location));
    return undefined;
  }

  const settings = {
    title: asText(values.title),
    description: asText(values.description),
    baseUrl: checked('baseurl', isWebUrl, 'an http or https URL'),
    language: checked('language', isLanguage, 'a language tag such as en or pt-BR')?.replace('_', '-'),
    timeZone: checked('timezone', isTimeZone, 'a time zone such as Europe/Lisbon'),
    logo: asText(values.logo),
    accent: checked('accent', (text) => COLOUR.test(text), 'a colour such as "#7a1f5c" or teal'),
    hasSearch: asBoolean(values.search),
    resizesPictures: asBoolean(values.images),
    hasWholeFeed: asText(values.feed)?.toLowerCase() !== 'summary',
  };
  return { path, dialect: asText(values.dialect)?.toLowerCase(), settings, values };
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
