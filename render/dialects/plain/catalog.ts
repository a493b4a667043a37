/** Everything that a plain site has apart from its static files, worked out from its pages' facts. */

import { posix } from 'node:path';
import { type Diagnostic, type Survey, warning } from '../../engine/dialect.js';
import { twinOf } from '../../markup/registry.js';
import { folderOf, urlOf } from '../../markup/urls.js';
import { clash } from '../failing.js';
import {
  type FactOptions,
  isIndexSource,
  isPageSource,
  outputOf,
  type PageFacts,
  readFacts,
} from './facts.js';
import { tagIndexes } from './tags.js';

const INDEX_PAGE_SIZE = 50;

export interface Page extends PageFacts {
  name: string;
}

/** A line of an index. */
export interface Entry {
  name: string;
  title: string;
  created?: number;
  description?: string;
}

/** A list of pages, served in parts from `folder`. */
export interface Index {
  folder: string;
  title?: string;
  entries: Entry[];
}

export type Claim =
  | { kind: 'page'; page: Page; index?: Index; older?: string; newer?: string }
  | { kind: 'index'; index: Index; part: number }
  | { kind: 'alias'; page: Page }
  | { kind: 'twin'; source: string }
  | { kind: 'fault'; fault: Diagnostic };

export interface Catalog {
  claims: Map<string, Claim>;
  /** By the folder that they are served in: the root, and each tag's. Their pages are newest first. */
  feeds: Map<string, { title?: string; pages: Page[] }>;
  diagnostics: Diagnostic[];
}

export const catalogSurvey: Survey<FactOptions, PageFacts, Catalog> = {
  name: 'plain/catalog',
  matches: isPageSource,
  fact: async ({ path, read }, options, limits) => readFacts(path, await read(), options, limits),

  collect(facts) {
    const catalog: Catalog = { claims: new Map(), feeds: new Map(), diagnostics: [] };
    const pages = claimPages(catalog, facts).sort(inIndexOrder);
    const tags = tagIndexes(pages);
    for (const index of [...folderIndexes(pages), ...tags, ...indexOfTags(tags)]) claimIndex(catalog, index);
    for (const { folder, title, entries } of [{ folder: '', title: undefined, entries: pages }, ...tags]) {
      const dated = entries.filter(({ created }) => created !== undefined);
      if (dated.length > 0) catalog.feeds.set(folder, { title, pages: dated });
    }
    linkNeighbours(catalog);
    claimAliases(catalog, pages);
    return catalog;
  },
};

export const nameOfPart = ({ folder }: Index, part: number): string =>
  part === 1 ? `${folder}index.html` : `${folder}page/${part}/index.html`;

export const partsOf = ({ entries }: Index): number =>
  Math.max(1, Math.ceil(entries.length / INDEX_PAGE_SIZE));

export const entriesOfPart = ({ entries }: Index, part: number): Entry[] =>
  entries.slice((part - 1) * INDEX_PAGE_SIZE, part * INDEX_PAGE_SIZE);

/** Returns the pages that can be listed: those that are whole, and alone at their address. */
function claimPages({ claims, diagnostics }: Catalog, all: PageFacts[]): Page[] {
  const indexed = new Set(
    all.filter(({ source }) => isIndexSource(source)).map(({ source }) => folderOf(source)),
  );
  const owners = new Map<string, string>();
  const pages: Page[] = [];
  for (const facts of all) {
    if (facts.draft) continue;
    const page = { ...facts, name: outputOf(facts, indexed.has(folderOf(facts.source))) };
    const rival = owners.get(page.name);
    const found = rival ? [...page.diagnostics, clash(page.name, rival, page.source)] : page.diagnostics;
    const fault = found.findLast(({ severity }) => severity === 'error');
    for (const diagnostic of found) diagnostics.push(diagnostic);
    owners.set(page.name, page.source);
    claims.set(page.name, fault ? { kind: 'fault', fault } : { kind: 'page', page });
    pages.push(page);
    const twin = twinOf(page.source);
    if (twin) claims.set(twin, { kind: 'twin', source: page.source });
  }
  return pages.filter(({ name }) => name !== '404.html' && claims.get(name)?.kind === 'page');
}

/** One index for each folder with pages in or below it: its pages, and the way into its subfolders. */
function folderIndexes(pages: Page[]): Index[] {
  const indexes = new Map<string, Index>([['', { folder: '', entries: [] }]]);
  const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));
  const indexOf = (folder: string): Index => {
    let index = indexes.get(folder);
    if (!index) {
      index = { folder, title: posix.basename(folder), entries: [] };
      indexes.set(folder, index);
      indexOf(parentOf(folder));
    }
    return index;
  };

  for (const page of pages) {
    const folder = folderOf(page.source);
    if (page.name === 'index.html') continue;
    // A folder's own page is listed with the folder's neighbours.
    const isOwnPage = page.name === `${folder}index.html` || isIndexSource(page.source);
    indexOf(isOwnPage ? parentOf(folder) : folder).entries.push(page);
  }

  // A home page with nothing but folders on it would hide a blog's posts, so it lists them all.
  const home = indexOf('');
  const listsAll = home.entries.every(({ name }) => indexes.has(folderOf(name)));
  if (listsAll) home.entries = pages.filter(({ name }) => name !== 'index.html');

  const names = new Set(pages.map(({ name }) => name));
  for (const index of indexes.values()) {
    const name = nameOfPart(index, 1);
    if (index.title && !names.has(name))
      indexOf(parentOf(index.folder)).entries.push({ name, title: `${index.title}/` });
  }
  for (const index of indexes.values()) index.entries.sort(inIndexOrder);
  return [...indexes.values()];
}

function indexOfTags(tags: Index[]): Index[] {
  const entries = tags
    .map((tag) => ({ name: nameOfPart(tag, 1), title: tag.title ?? '' }))
    .sort(inIndexOrder);
  return entries.length > 0 ? [{ folder: 'tags/', title: 'Tags', entries }] : [];
}

/** Each dated page leads to the next older and the next newer of its folder. */
function linkNeighbours({ claims, feeds }: Catalog): void {
  const latest = new Map<string, Extract<Claim, { kind: 'page' }>>();
  for (const { name, source } of feeds.get('')?.pages ?? []) {
    const claim = claims.get(name);
    if (claim?.kind !== 'page' || name === 'index.html') continue;
    const folder = folderOf(isIndexSource(source) ? posix.dirname(source) : source);
    const newer = latest.get(folder);
    if (newer) [newer.older, claim.newer] = [name, newer.page.name];
    latest.set(folder, claim);
  }
}

/** A page at the index's address opens it. Any other page in the way wins. */
function claimIndex({ claims }: Catalog, index: Index): void {
  for (let part = 1; part <= partsOf(index); part++) {
    const name = nameOfPart(index, part);
    const claim = claims.get(name);
    if (!claim) claims.set(name, { kind: 'index', index, part });
    else if (claim.kind === 'page' && part === 1) claim.index ??= index;
  }
}

function claimAliases({ claims, diagnostics }: Catalog, pages: Page[]): void {
  for (const page of pages) {
    for (const name of page.aliases) {
      const claim = claims.get(name);
      if (!claim) {
        claims.set(name, { kind: 'alias', page });
      } else if (claim.kind === 'alias' && claim.page !== page) {
        const fault = clash(name, claim.page.source, page.source);
        claims.set(name, { kind: 'fault', fault });
        diagnostics.push(fault);
      } else if (name !== page.name && claim.kind !== 'alias') {
        const owner = claim.kind === 'page' ? claim.page.source : 'another page';
        diagnostics.push(
          warning(`the alias /${urlOf(name)} is not used: ${owner} is there`, { path: page.source }),
        );
      }
    }
  }
}

const collator = new Intl.Collator('en', { numeric: true });

/** Newest first, and then undated pages by title. */
function inIndexOrder(a: Entry, b: Entry): number {
  const byDate = (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER);
  return byDate || collator.compare(a.title, b.title) || (a.name < b.name ? -1 : 1);
}
