import { defineRule, Problem, type Site, warning } from '../engine/dialect.js';
import { isTimeZone } from '../markup/dates.js';
import { lineOfKey, parseFields, textOf, type Values } from '../markup/fields.js';
import { readText } from '../markup/text.js';
import { isWebUrl } from '../markup/urls.js';
import { DIALECT_NAMES } from './registry.js';

export const isSettingsFile = (path: string): boolean => /^lazypress\.ya?ml$/i.test(path);

/** `lazypress.yaml`: the keys that all dialects share, checked, and the rest as they were written. */
export interface SettingsFile {
  path: string;
  dialect?: string;
  title?: string;
  description?: string;
  baseUrl?: string;
  language?: string;
  timeZone: string;
  values: Values;
}

export const settingsFile = defineRule(
  'settings-file',
  async (site: Site, _: null): Promise<SettingsFile> => {
    const path =
      (await site.tree.find('lazypress.yaml')) ?? (await site.tree.find('lazypress.yml')) ?? 'lazypress.yaml';
    const source = { path, text: (await readText(site, path)) ?? '', line: 1 };
    const values = parseFields('yaml', source, 'the settings file');

    const checked = (
      key: string,
      isValid: (text: string) => boolean,
      expected: string,
    ): string | undefined => {
      const text = textOf(values[key]);
      if (text === undefined || isValid(text)) return text;
      site.report(
        warning(`"${text}" is not ${expected}, and is not used`, { path, line: lineOfKey(source, key) }),
      );
      return undefined;
    };

    const dialect = textOf(values.dialect)?.toLowerCase();
    if (dialect && !DIALECT_NAMES.includes(dialect)) {
      const message = `there is no dialect called "${dialect}"; choose from ${DIALECT_NAMES.join(', ')}`;
      throw new Problem('invalid', message, { path, line: lineOfKey(source, 'dialect') });
    }
    return {
      path,
      dialect,
      title: textOf(values.title),
      description: textOf(values.description),
      baseUrl: checked('baseurl', isWebUrl, 'an http or https URL'),
      language: checked('language', isLanguage, 'a language tag such as en or pt-BR')?.replace('_', '-'),
      timeZone: checked('timezone', isTimeZone, 'a time zone such as Europe/Lisbon') ?? 'UTC',
      values,
    };
  },
);

export const baseUrlOf = async (site: Site): Promise<string | undefined> =>
  site.baseUrl((await site.derive(settingsFile, null)).baseUrl);

function isLanguage(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag.replace('_', '-')).length === 1;
  } catch {
    return false;
  }
}
