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
import { type Index, Listings } from './listings.js';
import { Neighbours } from './neighbours.js';
import { TAGS_FOLDER } from './tags.js';

export interface Page extends PageFacts {
  name: string;
  /** The source's folder. */
  folder: string;
  /** Whether it is called `index` or `_index`. */
  isIndex: boolean;
  /** A README's output, in a folder that also has an index. */
  nameBesideIndex?: string;
  twin?: string;
}

export type Claim =
  | { kind: 'page'; page: Page; index?: Index }
  | { kind: 'index'; index: Index; part: number }
  | { kind: 'alias'; page: Page }
  | { kind: 'twin'; source: string }
  | { kind: 'fault'; fault: Diagnostic };

export const catalogSurvey: Survey<FactOptions, Page, Catalog> = {
  name: 'plain/catalog',
  matches: isPageSource,

  async fact({ path, read }, options, limits) {
    const facts = await readFacts(path, await read(), options, limits);
    const [name, beside] = [outputOf(facts, false), outputOf(facts, true)];
    const place = { name, folder: folderOf(path), isIndex: isIndexSource(path), twin: twinOf(path) };
    return Object.assign(facts, place, beside !== name && { nameBesideIndex: beside });
  },

  collect: (pages) => new Catalog(pages),
};

/**
 * Everything that a plain site has apart from its static files. It is made anew whenever a page's facts
 * change, so whatever needs all pages in order is left until it is asked for.
 */
export class Catalog {
  readonly diagnostics: Diagnostic[] = [];
  /** Those that can be listed: whole, and alone at their address. */
  readonly pages: Page[];
  readonly hasDated: boolean;
  readonly neighbours: Neighbours;
  readonly listings: Listings;
  readonly #claims = new Map<string, Claim>();
  readonly #aliases = new Map<string, Claim>();
  readonly #folders = new Set(['']);

  constructor(all: Page[]) {
    this.pages = this.#claimPages(all);
    this.neighbours = new Neighbours(this.pages);
    this.listings = new Listings(this.pages, (name) => this.#claims.get(name)?.kind === 'page');
    this.hasDated = this.pages.some(({ created }) => created !== undefined);
    for (const page of this.pages) {
      for (let { folder } = page; !this.#folders.has(folder); folder = folderOf(folder.slice(0, -1)))
        this.#folders.add(folder);
    }
    for (const page of this.pages) for (const name of page.aliases) this.#claimAlias(name, page);
  }

  names(): string[] {
    return [...this.#claims.keys(), ...this.listings.parts().keys(), ...this.#aliases.keys()];
  }

  /** A page at an index's address opens it. Any other page in the way wins. */
  claimOf(name: string): Claim | undefined {
    const claim = this.#claims.get(name);
    const mayBeIndex =
      name.startsWith(TAGS_FOLDER) ||
      this.#folders.has(name.replace(/(?<=^|\/)(page\/\d+\/)?index\.html$/, ''));
    const listed = mayBeIndex ? this.listings.partAt(name) : undefined;
    if (claim?.kind === 'page' && listed?.part === 1) return { ...claim, index: listed.index };
    return claim ?? (listed && { kind: 'index', ...listed }) ?? this.#aliases.get(name);
  }

  #claimPages(all: Page[]): Page[] {
    const indexed = new Set(all.filter(({ isIndex }) => isIndex).map(({ folder }) => folder));
    const spoiled = new Set(['404.html']);
    const pages: Page[] = [];
    for (const facts of all) {
      if (facts.draft) continue;
      const page =
        facts.nameBesideIndex && indexed.has(facts.folder)
          ? { ...facts, name: facts.nameBesideIndex }
          : facts;
      const { name, source, twin } = page;
      const rival = this.#claims.get(name);
      const found = rival ? [...page.diagnostics, clash(name, ownerOf(rival), source)] : page.diagnostics;
      const fault = found.findLast(({ severity }) => severity === 'error');
      for (const diagnostic of found) this.diagnostics.push(diagnostic);
      this.#claims.set(name, fault ? { kind: 'fault', fault } : { kind: 'page', page });
      if (twin) this.#claims.set(twin, { kind: 'twin', source });
      if (fault) spoiled.add(name);
      pages.push(page);
    }
    return pages.filter(({ name }) => !spoiled.has(name));
  }

  #claimAlias(name: string, page: Page): void {
    const claim = this.claimOf(name);
    if (!claim) {
      this.#aliases.set(name, { kind: 'alias', page });
    } else if (claim.kind === 'alias' && claim.page !== page) {
      const fault = clash(name, claim.page.source, page.source);
      this.#aliases.set(name, { kind: 'fault', fault });
      this.diagnostics.push(fault);
    } else if (name !== page.name && claim.kind !== 'alias') {
      this.diagnostics.push(
        warning(`the alias /${urlOf(name)} is not used: ${ownerOf(claim)} is there`, { path: page.source }),
      );
    }
  }
}

function ownerOf(claim: Claim): string {
  if ('page' in claim) return claim.page.source;
  return claim.kind === 'fault' ? claim.fault.path : 'another page';
}
