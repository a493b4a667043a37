/** The tracked view over a library. Its answers are small, since each is one dependency of a page. */

import { getOrAdd } from '../../common/once.js';
import type { RenderContext, Rule } from '../contract/rule.js';
import { FILES, groupOf, PAGES, type PageId, type PageQuery, type SiteView } from '../templates/view.js';
import { type Data, entriesOf, literal, readKey, type Table, tableOf } from '../text/data/data.js';
import type { PageDate } from '../text/data/dates.js';
import { outputUrl } from '../text/urls.js';
import { clockText } from './clock.js';
import { type Library, perLibrary } from './library.js';
import { defineLibraryQuery } from './open-library.js';
import type { Page, Resource } from './page.js';

/** Up to this many pages, a field is read from each alone. A page that reads more depends on that field of all. */
const SINGLE_READS = 24;

export const isNeighbourKey = (key: string): boolean => key === 'previous' || key === 'next';

export function createView(context: RenderContext): SiteView {
  const singleReads = new Map<string, Set<PageId>>();
  return {
    select: (query) => context.derive(selected, query),
    terms: (group, taxonomy) => context.derive(groupedByTerm, [group, taxonomy]),
    fields: (id) => context.derive(allFields, id),
    formatTime: (pattern, zone) => context.derive(clockText, [pattern, zone]),

    async field(id, key) {
      const asked = getOrAdd(singleReads, key, () => new Set());
      if (asked.size < SINGLE_READS) asked.add(id);
      if (asked.has(id)) return context.derive(oneField, [id, key]);
      return (await context.derive(column, [groupOf(id), key]))[id];
    },
  };
}

const idOf = (resource: Resource): PageId =>
  resource.id ?? `${'title' in resource ? PAGES : FILES}:${resource.source}`;

/** A library's pages and files as templates know them. */
class Directory {
  readonly byId = new Map<PageId, Resource>();
  readonly groups = new Map<string, Resource[]>();
  /** The answers to queries, so that an edit that changes no metadata works none out again. */
  readonly answers = new Map<string, unknown>();
  readonly #neighbours = new Map<PageId, Table>();
  readonly #fields = new Map<PageId, Table>();

  constructor({ pages, hiddenPages, files, collections }: Library) {
    for (const page of hiddenPages) this.byId.set(idOf(page), page);
    for (const each of [...files, ...pages]) {
      this.byId.set(idOf(each), each);
      getOrAdd(this.groups, groupOf(idOf(each)), () => []).push(each);
    }
    const refer = (page?: Page): Data => (page ? literal('page', idOf(page)) : null);
    for (const members of collections.values())
      for (const [at, page] of members.entries())
        this.#neighbours.set(idOf(page), { previous: refer(members[at - 1]), next: refer(members[at + 1]) });
  }

  fields(id: PageId): Table {
    const resource = this.byId.get(id);
    if (!resource) return {};
    const { params, fields = standardFields(resource) } = resource;
    return getOrAdd(this.#fields, id, () => tableOf([...entriesOf(params), ...entriesOf(fields)]));
  }

  field(id: PageId, key: string): Data {
    return readKey((isNeighbourKey(key) && this.#neighbours.get(id)) || this.fields(id), key);
  }
}

export const directoryOf = perLibrary((library: Library) => new Directory(library));

function standardFields({ output, title, description, published, updated }: Partial<Page> & Resource): Table {
  const date = (given?: PageDate): Data => given && literal('date', new Date(given.time).toISOString());
  return { url: `/${outputUrl(output)}`, title, description, date: date(published), updated: date(updated) };
}

const defineViewQuery = <Input, Answer>(
  name: string,
  answer: (directory: Directory, input: Input) => Answer,
): Rule<Input, Answer> =>
  defineLibraryQuery(`site/${name}`, (library, input: Input) => {
    const directory = directoryOf(library);
    return getOrAdd(directory.answers, name + JSON.stringify(input), () =>
      answer(directory, input),
    ) as Answer;
  });

const selected = defineViewQuery('select', ({ groups }, { group, output }: PageQuery) => {
  const pattern = { any: /./, html: /\.x?html?$/i, all: /^/ }[output ?? 'all'];
  return (groups.get(group) ?? []).filter((each) => pattern.test(each.output)).map(idOf);
});

const groupedByTerm = defineViewQuery('terms', ({ groups }, [group, taxonomy]: [string, string]) => {
  const terms = new Map<string, PageId[]>();
  for (const page of (groups.get(group) ?? []) as Page[])
    for (const term of page.terms?.[taxonomy] ?? []) getOrAdd(terms, term, () => []).push(idOf(page));
  return [...terms];
});

const allFields = defineViewQuery('fields', (directory, id: PageId) => directory.fields(id));

const oneField = defineViewQuery('field', (directory, [id, key]: [PageId, string]) =>
  directory.field(id, key),
);

/** One field of every member of a group, by id. */
const column = defineViewQuery(
  'column',
  (directory, [group, key]: [string, string]): Record<PageId, Data> => {
    const ids = (directory.groups.get(group) ?? []).map(idOf);
    return Object.fromEntries(
      ids.map((id) => [id, directory.field(id, key)]).filter(([, value]) => value !== undefined),
    );
  },
);
