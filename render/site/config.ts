/** Loads a site's configuration through its reader. */

import type { Diagnostic } from '../../common/problem.js';
import { defineRule, type RenderContext } from '../contract/rule.js';
import type { Reader } from './reader.js';
import { mergeSettings, type Settings, type SiteConfig } from './settings.js';
import { settingsFile } from './settings-file.js';

const readers = new Map<string, Reader>();

export const registerReader = (reader: Reader): void => void readers.set(reader.name, reader);

export const hasReader = ({ dialect }: RenderContext): boolean => readers.has(dialect);

export function readerOf({ dialect }: RenderContext): Reader {
  const reader = readers.get(dialect);
  if (!reader) throw new Error(`the dialect "${dialect}" has no reader`);
  return reader;
}

/** The warnings are part of the value, and are not reported, so that not every page inherits them. */
const loaded = defineRule('site/config', async (context, _: null) => {
  const warnings: Diagnostic[] = [];
  const shared = await context.derive(settingsFile, null);
  const own = await readerOf(context).loadConfig(context, shared, (each) => warnings.push(each));
  return { config: { ...own, settings: mergeSettings(own.settings, shared.settings) }, warnings };
});

const part = defineRule('site/config-part', async (context, key: string) =>
  Reflect.get((await context.derive(loaded, null)).config, key),
);

/** The whole configuration, for routing. A rule should read only the part that it needs. */
export const loadConfig = (context: RenderContext): Promise<{ config: SiteConfig; warnings: Diagnostic[] }> =>
  context.derive(loaded, null);

/** Gives a function that reads one part of a reader's configuration, and depends on no other part. */
export const configPart =
  <Config extends SiteConfig>() =>
  <Key extends keyof Config & string>(context: RenderContext, key: Key): Promise<Config[Key]> =>
    context.derive(part, key);

const readPart = configPart<SiteConfig>();

export const loadSettings = (context: RenderContext): Promise<Settings> => readPart(context, 'settings');

export const loadBaseUrl = async (context: RenderContext): Promise<string | undefined> =>
  context.baseUrl((await loadSettings(context)).baseUrl);

const copiedFolders = defineRule('site/copied-folders', async (context, _: null) => {
  const { config } = await loadConfig(context);
  return readerOf(context).copiedFolders?.(config) ?? [config.structure.root];
});

export const loadCopiedFolders = (context: RenderContext): Promise<string[]> =>
  context.derive(copiedFolders, null);
