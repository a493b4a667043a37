import type { SourceLocation } from '../../common/problem.js';
import { warning } from '../../common/problem.js';
import type { RenderContext } from '../contract/rule.js';
import { defineRule } from '../contract/rule.js';
import { isTimeZone } from '../text/data/dates.js';
import { asText, type Fields, findKeyLine, parseFields } from '../text/data/fields.js';
import { readText } from '../text/source-text.js';
import { isWebUrl } from '../text/urls.js';

export const isSettingsFile = (path: string): boolean => /^lazypress\.ya?ml$/i.test(path);

/** The parsed `lazypress.yaml`: the validated keys that all dialects share, and every key in `values`. */
export interface SettingsFile {
  path: string;
  dialect?: string;
  title?: string;
  description?: string;
  baseUrl?: string;
  language?: string;
  timeZone: string;
  values: Fields;
}

export const settingsFile = defineRule(
  'settings-file',
  async (context: RenderContext, _: null): Promise<SettingsFile> => {
    const path =
      (await context.tree.find('lazypress.yaml')) ??
      (await context.tree.find('lazypress.yml')) ??
      'lazypress.yaml';
    const source = { path, text: (await readText(context, path)) ?? '', line: 1 };
    const values = parseFields('yaml', source, 'the settings file');

    const checked = (
      key: string,
      isValid: (text: string) => boolean,
      expected: string,
    ): string | undefined => {
      const text = asText(values[key]);
      if (text === undefined || isValid(text)) return text;
      context.report(
        warning(`"${text}" is not ${expected}, and is not used`, { path, line: findKeyLine(source, key) }),
      );
      return undefined;
    };

    return {
      path,
      dialect: asText(values.dialect)?.toLowerCase(),
      title: asText(values.title),
      description: asText(values.description),
      baseUrl: checked('baseurl', isWebUrl, 'an http or https URL'),
      language: checked('language', isLanguage, 'a language tag such as en or pt-BR')?.replace('_', '-'),
      timeZone: checked('timezone', isTimeZone, 'a time zone such as Europe/Lisbon') ?? 'UTC',
      values,
    };
  },
);

export const getBaseUrl = async (context: RenderContext): Promise<string | undefined> =>
  context.baseUrl((await context.derive(settingsFile, null)).baseUrl);

export function isLanguage(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag.replace('_', '-')).length === 1;
  } catch {
    return false;
  }
}

/** The line of the settings file that sets a key, for diagnostics. */
export async function locateSetting(
  context: RenderContext,
  path: string,
  key: string,
): Promise<SourceLocation> {
  return { path, line: findKeyLine({ path, text: (await readText(context, path)) ?? '', line: 1 }, key) };
}
