/** A plain site's configuration: its own keys in `lazypress.yaml`, and what its `_layout.html` has a place for. */

import { warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { schmaltzPrelude } from '../../markup/schmaltz/expand.js';
import { configPart } from '../../site/config.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { asBoolean, asText, isTrue, lowerCaseKeys, type Table } from '../../text/data/data.js';
import { readText } from '../../text/source-text.js';

export const LAYOUT = '_layout.html';

export interface PlainConfig extends SiteConfig {
  structure: { root: ''; timeZone?: string; schmaltzPrelude?: string };
  markup: { includePath?: string; hasMath: boolean };
  /** By lower-case name, the HTML that a layout's `{NAME}` stands for. */
  macros: Table;
  /** Undefined if the site does not say. One with its own layout has none. */
  hasSidebar?: boolean;
  /** Whether posts link to their neighbours. If not, they do not depend on them. */
  hasPager: boolean;
}

export const readConfig = configPart<PlainConfig>();

export async function loadPlainConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<PlainConfig> {
  const { values, settings } = shared;
  const layout = await readLayout(context);
  const has = (name: string): boolean => !layout || layout.toUpperCase().includes(`{${name}}`);
  if (!has('CONTENT'))
    warn(warning('the layout has no {CONTENT}', { path: await context.tree.find(LAYOUT) }));
  return {
    settings: { hasSearch: has('SEARCH') },
    structure: {
      root: '',
      timeZone: settings.timeZone,
      schmaltzPrelude: await context.derive(schmaltzPrelude, null),
    },
    markup: { includePath: asText(values.st_sopath), hasMath: isTrue(values.math) },
    macros: lowerCaseKeys(values.macros),
    hasSidebar: layout === undefined && asBoolean(values.sidebar),
    hasPager: has('PAGER'),
  };
}

export async function readLayout(context: RenderContext): Promise<string | undefined> {
  const path = await context.tree.find(LAYOUT);
  return path && readText(context, path);
}
