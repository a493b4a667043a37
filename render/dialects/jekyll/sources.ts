/** Layouts, includes and data, from the site or else from its theme. */

import { posix } from 'node:path';
import { readAsset } from '../../../common/assets.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { parseCsv } from '../../text/data/csv.js';
import { type Data, mergeTables, type Table, tableOf } from '../../text/data/data.js';
import { readSource, readText, type SourceText } from '../../text/source-text.js';
import { parentFolder, withoutExtension } from '../../text/urls.js';
import { BLOG_STYLES } from '../../theme/blog.js';
import { readConfig } from './config.js';
import { asPrefix, textAt } from './values.js';
import { parseFrontMatter, parseRubyYaml, splitSource } from './yaml.js';

async function listRoots(context: RenderContext, key: string): Promise<string[]> {
  const { values, structure } = await readConfig(context);
  const { root, themeRoot } = structure;
  return [root + asPrefix(textAt(values, `${key}_dir`)), ...(themeRoot ? [`${themeRoot}_${key}/`] : [])];
}

export async function readIfPresent(context: RenderContext, path: string): Promise<SourceText | undefined> {
  const normal = posix.normalize(path).normalize('NFC');
  const text = normal.startsWith('../') ? undefined : await readText(context, normal);
  return text === undefined ? undefined : { path: normal, text, line: 1 };
}

export const includedFile = defineRule(
  'jekyll/include',
  async (context, name: string): Promise<SourceText | null> => {
    for (const folder of await listRoots(context, 'includes')) {
      const source = await readIfPresent(context, folder + name);
      if (source) return source;
    }
    return null;
  },
);

export interface Layout {
  fields: Table;
  body: SourceText;
}

/** `default.html` is the page around the others. Any other name gets `content.html`. */
function builtInLayout(name: string): SourceText {
  const text = readAsset(
    import.meta.url,
    name === 'default' ? 'layouts/default.html' : 'layouts/content.html',
  );
  const styles = (): string => `{% raw %}${BLOG_STYLES}{% endraw %}`;
  return { path: `the built-in layout ${name}`, text: text.replace('/* styles */', styles), line: 1 };
}

export const layoutByName = defineRule(
  'jekyll/layout',
  async (context, name: string): Promise<Layout | null> => {
    const { lacksTheme } = await readConfig(context);
    let source: SourceText | undefined;
    for (const root of await listRoots(context, 'layouts')) {
      const folder = root + parentFolder(name);
      const file = (await context.tree.list(folder.slice(0, -1))).find(
        (each) => each.kind === 'file' && withoutExtension(each.name) === posix.basename(name),
      );
      source ??= file && (await readIfPresent(context, folder + file.name));
    }
    source ??= lacksTheme ? builtInLayout(name) : undefined;
    if (!source) return null;
    const sections = splitSource(source.path, source.text);
    return {
      body: sections.body,
      fields: parseFrontMatter(sections, context.report) ?? {},
    };
  },
);

const DATA_FILE = /\.(ya?ml|json|csv|tsv)$/i;

/** The files and folders within `folder` that hold data, each with its key. */
async function listData(context: RenderContext, folder: string): Promise<[key: string, path: string][]> {
  const entries = await context.tree.list(folder.replace(/\/$/, ''));
  return entries
    .filter(({ name, kind }) => !name.startsWith('.') && (kind === 'folder' || DATA_FILE.test(name)))
    .map(({ name, kind }) => [
      name
        .replace(DATA_FILE, '')
        .replace(/[^\w\s-]+/g, '')
        .trim()
        .replace(/\s+/g, '_'),
      folder + name + (kind === 'folder' ? '/' : ''),
    ]);
}

async function listAllData(context: RenderContext): Promise<[key: string, path: string][]> {
  const lists = [];
  for (const folder of (await listRoots(context, 'data')).reverse())
    lists.push(await listData(context, folder));
  return lists.flat();
}

export const dataKeys = defineRule('jekyll/data-keys', async (context, _: null) => [
  ...new Set((await listAllData(context)).map(([key]) => key)),
]);

/** One member of `site.data`. */
export const dataByKey = defineRule('jekyll/data', async (context, wanted: string): Promise<Data> => {
  let merged: Table = {};
  for (const [key, path] of await listAllData(context))
    if (key === wanted) merged = mergeTables(merged, { value: await readData(context, path) });
  return merged.value;
});

async function readData(context: RenderContext, path: string): Promise<Data> {
  if (path.endsWith('/')) {
    const entries: [string, Data][] = [];
    for (const [key, inner] of await listData(context, path))
      entries.push([key, await readData(context, inner)]);
    return tableOf(entries);
  }
  const source = await readSource(context, path);
  if (!/\.[ct]sv$/i.test(path)) return parseRubyYaml(source);
  const [keys = [], ...rows] = parseCsv(source, context.report);
  return rows.map((row) => tableOf(keys.map((key, at) => [key, row[at] || null])));
}
