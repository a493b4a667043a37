/** `hugo.toml` and its like, or Zola's `config.toml`. */

import { warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import type { SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import {
  asList,
  asText,
  dig,
  entriesOf,
  isTable,
  lowerCaseKeys,
  mergeTables,
  type Table,
} from '../../text/data/data.js';
import { isTimeZone } from '../../text/data/dates.js';
import { parseTable } from '../../text/data/parse.js';
import { readSource } from '../../text/source-text.js';
import { findHugoConfig } from '../detection.js';

export interface HugoConfig extends SiteConfig {
  structure: {
    root: string;
    timeZone?: string;
    /** By section, the pattern of its pages' addresses. */
    permalinks: Table;
    taxonomies: string[];
    isZola: boolean;
  };
}

export async function loadHugoConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<HugoConfig> {
  const path = (await findHugoConfig(context.tree)) ?? 'hugo.toml';
  const format = path.endsWith('.toml') ? 'toml' : 'yaml';
  const values = lowerCaseKeys(parseTable(format, await readSource(context, path), 'the configuration'));
  warn(warning("the site's templates are not run, so its content is shown in the built-in theme", { path }));

  const isZola = 'base_url' in values;
  const taxonomies = values.taxonomies ?? values.indexes ?? (isZola ? [] : ['tags', 'categories']);
  const zone = asText(values.timezone);
  const timeZone = zone && isTimeZone(zone) ? zone : shared.settings.timeZone;
  return {
    settings: {
      title: asText(values.title),
      description: asText(values.description ?? dig(values, 'params.description')),
      baseUrl: asText(values.baseurl ?? values.base_url),
      language: asText(values.languagecode ?? values.defaultcontentlanguage ?? values.default_language),
      timeZone,
    },
    structure: {
      root: 'content/',
      timeZone,
      permalinks: mergeTables(values.permalinks, dig(values, 'permalinks.page')),
      taxonomies: asList(
        isTable(taxonomies) ? entriesOf(taxonomies).map(([, plural]) => plural) : taxonomies,
      ),
      isZola,
    },
  };
}
