/** What a render may ask about the site. Each answer is one dependency, so they are small. */

import { posix } from 'node:path';
import { getOrAdd } from '../../../common/once.js';
import { defineQuery } from '../../contract/dialect.js';
import type { Rule } from '../../contract/rule.js';
import type { Value } from '../../templates/liquid/values.js';
import { withoutExtension } from '../common/manual/model.js';
import { type JekyllCatalog, NEIGHBOURS, openCatalog } from './catalog.js';
import { type Entry, entryGroup, PAGES, readField } from './entry.js';
import { collectionSettings, isHtmlName } from './permalinks.js';
import { jekyllSettings, type Structure } from './settings.js';
import { listTexts, restore, type Stored, type StoredFields, storeFields } from './stored.js';

function defineCatalogQuery<Input, Answer>(
  name: string,
  answer: (catalog: JekyllCatalog, input: Input, structure: Structure) => Answer,
): Rule<Input, Answer> {
  return defineQuery(`jekyll/${name}`, async (context, input: Input) => {
    const [catalog, { structure }] = [await openCatalog(context), await context.derive(jekyllSettings, null)];
    return getOrAdd(catalog.answers, name + JSON.stringify(input), () =>
      answer(catalog, input, structure),
    ) as Answer;
  });
}

/** An entry, without the fields that change when other entries do. */
export const entryById = defineCatalogQuery('entry', ({ byId }, id: string): Entry | null => {
  const entry = byId.get(id);
  return entry
    ? {
        ...entry,
        fields: entry.fields.filter(([key]) => !NEIGHBOURS.includes(key) || entryGroup(id) === PAGES),
      }
    : null;
});

export const entryField = defineCatalogQuery('field', ({ byId }, [id, key]: [string, string]): Stored => {
  const entry = byId.get(id);
  return entry ? readField(entry, key) : null;
});

/** One field of every entry in a group, by id. */
export const groupField = defineCatalogQuery(
  'fields',
  ({ byId }, [group, key]: [string, string]): StoredFields =>
    [...byId.values()].flatMap((entry): StoredFields => {
      const value = entryGroup(entry.id) === group ? readField(entry, key) : null;
      return value === null ? [] : [[entry.id, value]];
    }),
);

export const isRenderedBefore = defineCatalogQuery(
  'order',
  ({ byId }, [first, second]: [string, string]): boolean => {
    for (const id of byId.keys()) if (id === first || id === second) return id !== second;
    return false;
  },
);

export const urlOfPath = defineCatalogQuery(
  'url',
  ({ byPath }, path: string) => byPath.get(path)?.url ?? null,
);

/** A post by its file's name, which may have folders before it. */
export const urlOfPost = defineCatalogQuery('post-url', ({ posts }, name: string) => {
  const matches = (wanted: string): Entry | undefined =>
    posts.find(({ path }) => `/${withoutExtension(path).replace('_posts/', '')}`.endsWith(`/${wanted}`));
  return (matches(name.replace(/^\//, '')) ?? matches(posix.basename(name)))?.url ?? null;
});

/** Whether something is at a path from the root, in any of the ways that the router would find it. */
export const hasOutput = defineCatalogQuery('has-output', ({ byName, redirects }, path: string): boolean =>
  [path, `${path}.html`, posix.join(path, 'index.html')].some(
    (name) => byName.has(name) || redirects.has(name),
  ),
);

const refer = (entries: Entry[]): Stored => entries.map(({ id }) => ({ entry: id }));

/** A member of `site` that lists entries. Null for any other name. */
export const siteList = defineCatalogQuery('list', (catalog, key: string, structure): Stored => {
  const { pages, files, collections, posts } = catalog;
  switch (key) {
    case 'posts':
      return refer(posts);
    case 'pages':
      return refer(collections.get(key) ?? pages);
    case 'html_pages':
      return refer(pages.filter(({ name = '' }) => isHtmlName(name)));
    case 'static_files':
      return refer(files.filter(({ name }) => name));
    case 'html_files':
      return refer(files.filter(({ name = '' }) => isHtmlName(name)));
    case 'documents':
      return refer(catalog.documents);
    case 'categories':
    case 'tags':
      return collections.has(key) ? refer(collections.get(key) ?? []) : groupByTerm(posts, key);
    case 'collections':
      return [...collections.keys()].sort().map((label) => describeCollection(catalog, label, structure));
    default:
      return collections.has(key) ? refer(collections.get(key) ?? []) : null;
  }
});

export const SITE_LISTS =
  'posts pages html_pages static_files html_files documents categories tags collections'.split(' ');

function groupByTerm(posts: Entry[], key: string): Stored {
  const groups = new Map<string, Entry[]>();
  for (const post of posts.toReversed())
    for (const term of listTexts(restore(readField(post, key)))) getOrAdd(groups, term, () => []).push(post);
  return { hash: Array.from(groups, ([term, entries]) => [term, refer(entries.reverse())]) };
}

function describeCollection(
  { collections, files }: JekyllCatalog,
  label: string,
  structure: Structure,
): Stored {
  const own = new Map([
    ['output', false],
    ...collectionSettings(structure, label),
    ['label', label],
    ['relative_directory', `_${label}`],
  ] as [string, Value][]);
  const inside = files.filter((file) => readField(file, 'collection') === label);
  return {
    hash: [...storeFields(own), ['docs', refer(collections.get(label) ?? [])], ['files', refer(inside)]],
  };
}
