/** Layouts, includes and data, from the site or else from its theme. */

import { posix } from 'node:path';
import { readAsset } from '../../../common/assets.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import type { Hash, Value } from '../../templates/liquid/values.js';
import { parseCsv } from '../../text/data/csv.js';
import { readText, type SourceText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';
import { readStyles } from '../../theme/assets.js';
import { withoutExtension } from '../common/manual/model.js';
import { asPrefix, jekyllSettings } from './settings.js';
import { deepMerge, dig, restoreShared, type Stored, store } from './stored.js';
import { parseFrontMatter, parseTypedYaml, splitSource } from './yaml.js';

async function listRoots(context: RenderContext, key: string): Promise<string[]> {
  const {
    config,
    structure: {
      roots: [own, ...themes],
    },
  } = await context.derive(jekyllSettings, null);
  return [
    own + asPrefix(dig(restoreShared(config), `${key}_dir`)),
    ...themes.map((root) => `${root}_${key}/`),
  ];
}

export async function readSource(context: RenderContext, path: string): Promise<SourceText | undefined> {
  const normal = posix.normalize(path).normalize('NFC');
  const text = normal.startsWith('../') ? undefined : await readText(context, normal);
  return text === undefined ? undefined : { path: normal, text, line: 1 };
}

export const includedFile = defineRule(
  'jekyll/include',
  async (context, name: string): Promise<SourceText | null> => {
    for (const folder of await listRoots(context, 'includes')) {
      const source = await readSource(context, folder + name);
      if (source) return source;
    }
    return null;
  },
);

export interface Layout {
  fields: Stored;
  body: SourceText;
}

/** `default.html` is the page around the others. Any other name gets `content.html`. */
function builtInLayout(name: string): SourceText {
  const text = readAsset(
    import.meta.url,
    name === 'default' ? 'layouts/default.html' : 'layouts/content.html',
  );
  const styles = (): string =>
    `{% raw %}${readStyles(import.meta.url, '../../theme/reading.css', '../plain/theme.css')}{% endraw %}`;
  return { path: `the built-in layout ${name}`, text: text.replace('/* styles */', styles), line: 1 };
}

export const layoutByName = defineRule(
  'jekyll/layout',
  async (context, name: string): Promise<Layout | null> => {
    const { lacksTheme, structure } = await context.derive(jekyllSettings, null);
    let source: SourceText | undefined;
    for (const root of await listRoots(context, 'layouts')) {
      const folder = root + parentFolder(name);
      const file = (await context.tree.list(folder.slice(0, -1))).find(
        (each) => each.kind === 'file' && withoutExtension(each.name) === posix.basename(name),
      );
      source ??= file && (await readSource(context, folder + file.name));
    }
    source ??= lacksTheme ? builtInLayout(name) : undefined;
    if (!source) return null;
    const sections = splitSource(source.path, source.text);
    return {
      body: sections.body,
      fields: store(parseFrontMatter(sections, structure.timeZone, (each) => context.report(each))),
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
export const dataByKey = defineRule('jekyll/data', async (context, wanted: string): Promise<Stored> => {
  const { timeZone } = (await context.derive(jekyllSettings, null)).structure;
  let merged: Hash = new Map();
  for (const [key, path] of await listAllData(context))
    if (key === wanted) merged = deepMerge(merged, new Map([[key, await readData(context, path, timeZone)]]));
  return store(merged.get(wanted));
});

async function readData(context: RenderContext, path: string, timeZone: string): Promise<Value> {
  if (path.endsWith('/')) {
    const hash: Hash = new Map();
    for (const [key, inner] of await listData(context, path))
      hash.set(key, await readData(context, inner, timeZone));
    return hash;
  }
  const text = (await readText(context, path)) ?? '';
  if (!/\.[ct]sv$/i.test(path)) return parseTypedYaml({ path, text, line: 1 }, timeZone);
  const [keys = [], ...rows] = parseCsv({ path, text, line: 1 });
  return rows.map((row) => new Map(keys.map((key, at) => [key, row[at] || null])));
}
