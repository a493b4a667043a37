import { once } from '../../../common/once.js';
import type { Diagnostic } from '../../../common/problem.js';
import { warning } from '../../../common/problem.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { alternateOutputName } from '../../markup/registry.js';
import { outputUrl, parentFolder } from '../../text/urls.js';
import { addressConflict } from '../common/failures.js';
import { type Listing, Listings } from './listing.js';
import type { Page } from './metadata.js';
import { isIndexSource, isPageSource, type MetadataOptions, outputName, readMetadata } from './metadata.js';
import { findNeighbours } from './neighbours.js';
import { TAGS_FOLDER } from './tags.js';

export type Claim =
  | { kind: 'page'; page: Page; listing?: Listing }
  | { kind: 'listing'; listing: Listing; part: number }
  | { kind: 'alias'; page: Page }
  | { kind: 'alternate'; source: string }
  | { kind: 'error'; error: Diagnostic };

export const catalogIndex: MetadataIndex<MetadataOptions, Page, Catalog> = {
  name: 'plain/catalog',
  matches: isPageSource,

  async extract({ path, read }, options, limits) {
    const metadata = await readMetadata(path, await read(), options, limits);
    const [name, beside] = [outputName(metadata, false), outputName(metadata, true)];
    const location = {
      name,
      folder: parentFolder(path),
      isIndex: isIndexSource(path),
      alternateOutput: alternateOutputName(path),
    };
    return Object.assign(metadata, location, beside !== name && { nameBesideIndex: beside });
  },

  collect: (pages) => new Catalog(pages),
};

/**
 * Every generated output of a plain site. It is rebuilt whenever any page's metadata changes, so sorting is
 * left until a listing is asked for.
 */
export class Catalog {
  readonly diagnostics: Diagnostic[] = [];
  /** The pages that can be listed: those without an error or an address conflict. */
  readonly pages: Page[];
  readonly hasDated: boolean;
  readonly neighbours = once(() => findNeighbours(this.pages));
  readonly listings: Listings;
  readonly #claims = new Map<string, Claim>();
  readonly #aliases = new Map<string, Claim>();
  readonly #folders = new Set(['']);

  constructor(all: Page[]) {
    this.pages = this.#claimPages(all);

    this.listings = new Listings(this.pages, (name) => this.#claims.get(name)?.kind === 'page');
    this.hasDated = this.pages.some(({ created }) => created !== undefined);
    for (const page of this.pages) {
      for (let { folder } = page; !this.#folders.has(folder); folder = parentFolder(folder.slice(0, -1)))
        this.#folders.add(folder);
    }
    for (const page of this.pages) for (const name of page.aliases) this.#claimAlias(name, page);
  }

  names(): string[] {
    return [...this.#claims.keys(), ...this.listings.parts().keys(), ...this.#aliases.keys()];
  }

  /** What is at an output name. A page at a listing's first address is shown above the listing. */
  findClaim(name: string): Claim | undefined {
    const claim = this.#claims.get(name);
    const mayBeIndex =
      name.startsWith(TAGS_FOLDER) ||
      this.#folders.has(name.replace(/(?<=^|\/)(page\/\d+\/)?index\.html$/, ''));
    const listed = mayBeIndex ? this.listings.partAt(name) : undefined;
    if (claim?.kind === 'page' && listed?.part === 1) return { ...claim, listing: listed.listing };
    return claim ?? (listed && { kind: 'listing', ...listed }) ?? this.#aliases.get(name);
  }

  #claimPages(all: Page[]): Page[] {
    const indexed = new Set(all.filter(({ isIndex }) => isIndex).map(({ folder }) => folder));
    const unlisted = new Set(['404.html']);
    const pages: Page[] = [];
    for (const metadata of all) {
      if (metadata.draft) continue;
      const page =
        metadata.nameBesideIndex && indexed.has(metadata.folder)
          ? { ...metadata, name: metadata.nameBesideIndex }
          : metadata;
      const { name, source, alternateOutput } = page;
      const existing = this.#claims.get(name);
      const found = existing
        ? [...page.diagnostics, addressConflict(name, describeOwner(existing), source)]
        : page.diagnostics;
      const error = found.findLast(({ severity }) => severity === 'error');
      for (const diagnostic of found) this.diagnostics.push(diagnostic);
      this.#claims.set(name, error ? { kind: 'error', error } : { kind: 'page', page });
      if (alternateOutput) this.#claims.set(alternateOutput, { kind: 'alternate', source });
      if (error) unlisted.add(name);
      pages.push(page);
    }
    return pages.filter(({ name }) => !unlisted.has(name));
  }

  #claimAlias(name: string, page: Page): void {
    const claim = this.findClaim(name);
    if (!claim) {
      this.#aliases.set(name, { kind: 'alias', page });
    } else if (claim.kind === 'alias' && claim.page !== page) {
      const error = addressConflict(name, claim.page.source, page.source);
      this.#aliases.set(name, { kind: 'error', error });
      this.diagnostics.push(error);
    } else if (name !== page.name && claim.kind !== 'alias') {
      this.diagnostics.push(
        warning(`the alias /${outputUrl(name)} is not used: ${describeOwner(claim)} is there`, {
          path: page.source,
        }),
      );
    }
  }
}

function describeOwner(claim: Claim): string {
  if ('page' in claim) return claim.page.source;
  return claim.kind === 'error' ? claim.error.path : 'another page';
}
