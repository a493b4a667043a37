/** Gathers a configuration from `hugo.toml` and its like, and from the folders in `config/`. */

import { posix } from 'node:path';
import type { RenderContext } from '../../contract/rule.js';
import type { ConfigFile } from '../../site/schema.js';
import type { Data, Table } from '../../text/data/data.js';
import { entriesOf, isTable, mergeTables, readKey, tableOf } from '../../text/data/data.js';
import { parseTable } from '../../text/data/parse.js';
import type { SourceText } from '../../text/source-text.js';
import { readSource } from '../../text/source-text.js';
import { findHugoConfig } from '../detection.js';

/** The later folder wins. A site is read as Hugo reads it for production. */
const FOLDERS = ['config/_default', 'config/production'];
/** Such as `params.toml`, or `menus.de.toml` and `languages.de.toml` for one language. */
const FILE_NAME = /^([\w-]+)(?:\.([\w-]+))?\.(?:toml|ya?ml|json)$/i;

export async function readConfigFiles(
  context: RenderContext,
): Promise<{ values: Table; files: ConfigFile[] }> {
  const main = await findHugoConfig(context.tree);
  const paths = main && !main.startsWith('config/') ? [main] : [];
  for (const folder of FOLDERS) paths.push(...(await listConfigFiles(context, folder)));

  let values: Table = {};
  const files: ConfigFile[] = [];
  for (const path of paths) {
    const source = await readSource(context, path);
    const own = withLowerCaseKeys(parseValues(source));
    const [, stem = '', language] = FILE_NAME.exec(posix.basename(path).toLowerCase()) ?? [];
    const isWhole =
      path === main || stem === 'hugo' || stem === 'config' || (language && stem === 'languages');
    // A file that is named after a key may also repeat that key at its top.
    const under = isWhole || (entriesOf(own).length === 1 && readKey(own, stem)) ? undefined : stem;
    const placed = under ? tableOf([[under, own]]) : own;
    values = mergeTables(values, language ? { languages: tableOf([[language, placed]]) } : placed);
    const above = [...(language ? ['languages', language] : []), ...(under ? [under] : [])];
    files.push({ ...source, under: above });
  }
  return { values, files };
}

async function listConfigFiles(context: RenderContext, folder: string): Promise<string[]> {
  const paths: string[] = [];
  for (const { name, kind } of await context.tree.list(folder)) {
    if (kind === 'folder') paths.push(...(await listConfigFiles(context, `${folder}/${name}`)));
    else if (FILE_NAME.test(name)) paths.push(`${folder}/${name}`);
  }
  return paths;
}

/** `cascade.yaml` and `permalinks.yaml` may hold a list. */
function parseValues(source: SourceText): Data {
  if (source.path.endsWith('.toml')) return parseTable('toml', source, 'the configuration');
  const isList = /^(?:\s*(?:#.*|---)\n)*\s*(?:- |\[)/.test(source.text);
  if (!isList) return parseTable('yaml', source, 'the configuration');
  const text = `list:\n${source.text.replace(/^---$/m, '').replace(/^/gm, '  ')}`;
  return parseTable('yaml', { ...source, text, line: 0 }, 'the configuration').list;
}

/** Hugo takes a key in any letter case, at every depth. */
export function withLowerCaseKeys(value: Data): Data {
  if (Array.isArray(value)) return value.map(withLowerCaseKeys);
  if (!isTable(value)) return value;
  return tableOf(entriesOf(value).map(([key, each]) => [key.toLowerCase(), withLowerCaseKeys(each)]));
}
