/** Every page, document and file of a site, in Jekyll's order. */

import { posix } from 'node:path';
import { bisect } from '../../../common/bisect.js';
import { FETCHED_FOLDER } from '../../../common/fetched-folder.js';
import { getOrAdd } from '../../../common/once.js';
import { type Diagnostic, warning } from '../../../common/problem.js';
import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { createVisibilityTest, hidingRules } from '../../site/hidden-pages.js';
import type { Redirect } from '../../site/redirects-file.js';
import { compare, type Hash, isNil, type Value } from '../../templates/liquid/values.js';
import { type Entry, entryGroup, FILES, PAGES, readEntries, readField } from './entry.js';
import { paginate } from './pagination.js';
import { collectionSettings, isHtmlName, urlToOutput } from './permalinks.js';
import { findPlace } from './selection.js';
import { jekyllSettings, type Structure } from './settings.js';
import { listTexts, restore, type Stored } from './stored.js';

interface FileMetadata {
  entries: Entry[];
  diagnostics: Diagnostic[];
}

interface Options {
  structure: Structure;
  hiding: Redirect[];
}

const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);

export class JekyllCatalog {
  readonly diagnostics: Diagnostic[];
  readonly pages: Entry[];
  readonly files: Entry[];
  /** By label, a collection's documents, oldest first. */
  readonly collections = new Map<string, Entry[]>();
  /** In the order in which Jekyll renders them. */
  readonly byId = new Map<string, Entry>();
  readonly byName = new Map<string, Entry>();
  readonly byPath = new Map<string, Entry>();
  /** From output names to URLs, for jekyll-redirect-from. */
  readonly redirects = new Map<string, { from: string; to: string }>();
  /** The answers to queries, so that an edit that changes no metadata works none out again. */
  readonly answers = new Map<string, unknown>();

  constructor(all: Entry[], diagnostics: Diagnostic[], structure: Structure) {
    this.diagnostics = [...diagnostics];
    const inGroup = (group: string): Entry[] => all.filter(({ id }) => entryGroup(id) === group);
    for (const [label] of structure.collections)
      this.collections.set(
        label,
        withNeighbours(sortDocuments(inGroup(label), collectionSettings(structure, label))),
      );
    const taken = new Set(all.flatMap(({ name, isStandIn }) => (isStandIn ? [] : name)));
    const pages = inGroup(PAGES)
      .filter(({ name, isStandIn }) => !isStandIn || !taken.has(name))
      .sort((a, b) => byText(posix.basename(a.path), posix.basename(b.path)));
    this.pages = structure.paginate ? paginate(pages, this.posts, structure.paginate) : pages;
    this.files = inGroup(FILES);
    for (const entry of [...this.files, ...this.documents, ...this.pages]) this.#add(entry);
    for (const entry of structure.plugins.includes('redirect-from') ? [...this.documents, ...this.pages] : [])
      this.#addRedirects(entry);
  }

  /** Newest first. */
  get posts(): Entry[] {
    return this.collections.get('posts')?.toReversed() ?? [];
  }

  get documents(): Entry[] {
    return [...this.collections.values()].flat();
  }

  #add(entry: Entry): void {
    const { id, name, path, source } = entry;
    const rival = this.byName.get(name ?? '');
    this.byId.set(id, entry);
    if (!id.includes('#') || entry.isStandIn)
      this.byPath.set(path, this.byPath.get(path)?.isStandIn ? (this.byPath.get(path) as Entry) : entry);
    if (rival)
      this.diagnostics.push(
        warning(`${source} is also at ${entry.url}, and is the one shown`, { path: rival.source }),
      );
    if (name) this.byName.set(name, entry);
  }

  #addRedirects(entry: Entry): void {
    const [to] = listTexts(restore(readField(entry, 'redirect_to')));
    for (const from of listTexts(restore(readField(entry, 'redirect_from')))) {
      const name = urlToOutput(from, isHtmlName(from) ? '' : '.html');
      if (!this.byName.has(name))
        this.redirects.set(name, { from: from.replace(/^\/?/, '/'), to: entry.url });
    }
    if (to && entry.name)
      this.redirects.set(entry.name, { from: entry.url, to: to.replace(/^(?!https?:)\/*/i, '/') });
  }
}

function sortDocuments(documents: Entry[], settings: Hash): Entry[] {
  const [key, order] = [settings.get('sort_by'), listTexts(settings.get('order'))];
  const rank = (document: Entry): Value => {
    if (typeof key === 'string') return restore(readField(document, key));
    const at = order.findIndex((inner) => document.path.endsWith(`/${inner}`));
    return at === -1 ? null : at;
  };
  const time = ({ time = Number.MAX_SAFE_INTEGER }: Entry): number => time;
  return documents
    .map((document) => ({ document, own: rank(document) }))
    .sort(
      (a, b) =>
        Number(isNil(a.own)) - Number(isNil(b.own)) ||
        compare(a.own, b.own) ||
        time(a.document) - time(b.document) ||
        byText(a.document.path, b.document.path),
    )
    .map(({ document }) => document);
}

function withNeighbours(documents: Entry[]): Entry[] {
  const refer = (entry: Entry | undefined): Stored => (entry ? { entry: entry.id } : null);
  return documents.map((entry, at) => ({
    ...entry,
    fields: [
      ['previous', refer(documents[at - 1])],
      ['next', refer(documents[at + 1])],
      ...entry.fields.filter(([key]) => !NEIGHBOURS.includes(key)),
    ],
  }));
}

export const NEIGHBOURS = ['previous', 'next'];

/** Gives the catalog at a time, since documents that are dated later are held back. */
const catalogIndex: MetadataIndex<Options, FileMetadata, (now: number) => JekyllCatalog> = {
  name: 'jekyll/catalog',
  matches: (path, { structure }) => findPlace(path, structure) !== undefined,
  async extract(file, { structure }, limits) {
    const diagnostics: Diagnostic[] = [];
    return {
      entries: await readEntries(file, structure, limits, (each) => diagnostics.push(each)),
      diagnostics,
    };
  },
  collect(metadata, { structure, hiding }) {
    const isVisible = createVisibilityTest(hiding);
    const isThemed = ({ source }: Entry): boolean => source.startsWith(FETCHED_FOLDER);
    const found = metadata.flatMap(({ entries }) => entries);
    const own = new Set(found.flatMap((entry) => (isThemed(entry) ? [] : [entry.path, entry.name])));
    const all = found.filter(
      (entry) =>
        isVisible(entry.name ?? '') && !(isThemed(entry) && (own.has(entry.path) || own.has(entry.name))),
    );
    const times = structure.showsFuture ? [] : all.flatMap(({ time }) => time ?? []).sort((a, b) => a - b);
    const catalogs = new Map<number, JekyllCatalog>();
    const diagnostics = metadata.flatMap((each) => each.diagnostics);
    return (now) =>
      getOrAdd(
        catalogs,
        bisect(times, (time) => time <= now),
        () => {
          const isHeld = ({ time = now }: Entry): boolean => time > now && !structure.showsFuture;
          const held = all
            .filter(isHeld)
            .map(({ source }) =>
              warning('the date is in the future, so this waits for a publish after it', { path: source }),
            );
          return new JekyllCatalog(
            all.filter((entry) => !isHeld(entry)),
            [...diagnostics, ...held],
            structure,
          );
        },
      );
  },
};

export async function openCatalog(context: RoutingContext): Promise<JekyllCatalog> {
  const { structure } = await context.derive(jekyllSettings, null);
  return (await context.index(catalogIndex, { structure, hiding: await context.derive(hidingRules, null) }))(
    context.now(),
  );
}
