import { warning } from '../../../common/problem.js';
import type { RenderContext } from '../../contract/rule.js';
import { settingsFile } from '../../site/settings-file.js';
import { isTimeZone } from '../../text/data/dates.js';
import type { Fields } from '../../text/data/fields.js';
import { asList, asTable, asText, isTable, parseFields } from '../../text/data/fields.js';
import { readText } from '../../text/source-text.js';
import type { ManualSettings } from '../common/manual/model.js';
import { findHugoConfig } from '../detection.js';

export interface HugoSettings extends ManualSettings {
  timeZone: string;
  /** By section, the pattern of its pages' addresses. */
  permalinks: Fields;
  taxonomies: string[];
  isZola: boolean;
}

export async function loadSettings(context: RenderContext): Promise<HugoSettings> {
  const path = (await findHugoConfig(context.tree)) ?? 'hugo.toml';
  const values = parseFields(
    path.endsWith('.toml') ? 'toml' : 'yaml',
    { path, text: (await readText(context, path)) ?? '', line: 1 },
    'the configuration',
  );
  context.report(
    warning("the site's templates are not run, so its content is shown in the built-in theme", { path }),
  );
  const isZola = 'base_url' in values;
  const taxonomies = values.taxonomies ?? values.indexes;
  const permalinks = asTable(values.permalinks);
  const zone = asText(values.timezone);
  return {
    root: 'content/',
    title: asText(values.title),
    description: asText(values.description ?? asTable(values.params).description),
    baseUrl: asText(values.baseurl ?? values.base_url),
    language: asText(values.languagecode ?? values.defaultcontentlanguage ?? values.default_language),
    timeZone: zone && isTimeZone(zone) ? zone : (await context.derive(settingsFile, null)).timeZone,
    permalinks: { ...permalinks, ...asTable(permalinks.page) },
    taxonomies: asList(
      isTable(taxonomies)
        ? Object.values(taxonomies)
        : (taxonomies ?? (isZola ? [] : ['tags', 'categories'])),
    ),
    isZola,
  };
}
