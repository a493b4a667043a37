import { once } from '../../../common/once.js';
import type { Diagnostic } from '../../../common/problem.js';
import { warning } from '../../../common/problem.js';
import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { alternateOutputName } from '../../markup/registry.js';
import { createVisibilityTest, hidingRules } from '../../site/hidden-pages.js';
import type { Redirect } from '../../site/redirects-file.js';
import { outputUrl, parentFolder } from '../../text/urls.js';
import { isFolderIndex, isIndexSource, isPageSource, outputName } from './addresses.js';
import { settleAddresses } from './conflicts.js';
import type { Drafts } from './drafts.js';
import { draftFolders } from './drafts.js';
import { type Listing, Listings } from './listing.js';
import { loadMetadataOptions, type MetadataOptions, readMetadata } from './metadata.js';
import { findNeighbours } from './neighbours.js';
import type { Page } from './page-types.js';
import { applySummaryOrder, buildNavigation } from './sidebar.js';
import { TAGS_FOLDER } from './tags.js';
import { renameSharedTitles } from './titles.js';

export type Claim =
  | { kind: 'page'; page: Page; listing?: Listing }
  | { kind: 'listing'; listing: Listing; part: number }
  | { kind: 'alias'; page: Page }
  | { kind: 'alternate'; source: string }
  | { kind: 'error'; error: Diagnostic };

/** A static `index.html`, which takes its folder's address from a README. */
interface StaticIndex {
  staticIndexOf: string;
}

export const catalogIndex: MetadataIndex<
  MetadataOptions & { hiding: Redirect[] },
  Page | StaticIndex,
  Catalog
> = {
  name: 'plain/catalog',
  matches: (path) => isPageSource(path) || isFolderIndex(path),

  async extract({ path, read, doNotCache }, options, limits) {
    if (!isPageSource(path)) return { staticIndexOf: parentFolder(path) };
    const metadata = await readMetadata(path, await read(), options, limits, doNotCache);
    const [name, beside] = [outputName(metadata, false), outputName(metadata, true)];
    const location = {
      name,
      folder: parentFolder(path),
      isIndex: isIndexSource(path),
      alternateOutput: alternateOutputName(path),
    };
    return Object.assign(metadata, location, beside !== name && { nameBesideIndex: beside });
  },

  collect: (files, { hiding }) =>
    new Catalog(
      files.filter((file) => 'source' in file),
      files.flatMap((file) => ('staticIndexOf' in file ? file.staticIndexOf : [])),
      createVisibilityTest(hiding),
    ),
};

/**
 * Every generated output of a plain site. It is rebuilt whenever any page's metadata changes, so sorting is
 * left until a listing is asked for.
 */
export class Catalog {
  readonly diagnostics: Diagnostic[] = [];
  /** The pages that can be listed: not drafts, not broken, and not hidden by `_redirects`. */
  readonly pages: Page[];
  /** The pages that lost their address to another. */
  readonly moved: [source: string, name: string][];
  /** By its source, the output that each page asks for, drafts and moved pages included. */
  readonly wantedNames: () => Map<string, string>;
  readonly drafts: Drafts;
  readonly hasDated: boolean;
  readonly neighbours = once(() => findNeighbours(this.pages));
  readonly navigation = once(() => buildNavigation(this.pages));
  /** A blog has no use for a sidebar, and nor has a site of a page or two. */
  readonly suitsSidebar = once(
    () =>
      this.pages.length > 2 &&
      this.pages.filter(({ created }) => created === undefined).length * 2 > this.pages.length,
  );
  readonly listings: Listings;
  readonly #claims = new Map<string, Claim>();
  readonly #aliases = new Map<string, Claim>();
  readonly #folders = new Set(['']);

  constructor(all: Page[], staticIndexFolders: string[], isVisible: (name: string) => boolean) {
    const indexed = new Set([
      ...staticIndexFolders,
      ...all.filter(({ isIndex }) => isIndex).map(({ folder }) => folder),
    ]);
    const named = all.map((page) =>
      page.nameBesideIndex && indexed.has(page.folder) ? { ...page, name: page.nameBesideIndex } : page,
    );
    this.wantedNames = once(() => new Map(named.map(({ source, name }) => [source, name])));
    const published = named.filter(({ draft }) => !draft);
    const { pages, moved } = settleAddresses(published, (diagnostic) => this.diagnostics.push(diagnostic));
    this.moved = moved;
    this.pages = renameSharedTitles(applySummaryOrder(pages)).filter(
      (page) => this.#claimPage(page) && page.name !== '404.html' && isVisible(page.name),
    );

    this.listings = new Listings(this.pages, (name) => this.#claims.get(name)?.kind === 'page');
    this.hasDated = this.pages.some(({ created }) => created !== undefined);
    for (const page of this.pages) {
      for (let { folder } = page; !this.#folders.has(folder); folder = parentFolder(folder.slice(0, -1)))
        this.#folders.add(folder);
    }
    for (const page of this.pages) for (const name of page.aliases) this.#claimAlias(name, page);

    const drafts = all.filter(({ draft }) => draft);
    this.drafts = { sources: new Set(drafts.map(({ source }) => source)), folders: draftFolders(drafts) };
    for (const folder of [...this.#folders, ...staticIndexFolders]) this.drafts.folders.delete(folder);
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

  /** Returns false for a page with an error. */
  #claimPage(page: Page): boolean {
    const { name, source, alternateOutput, diagnostics } = page;
    const error = diagnostics.findLast(({ severity }) => severity === 'error');
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
    this.#claims.set(name, error ? { kind: 'error', error } : { kind: 'page', page });
    if (alternateOutput) this.#claims.set(alternateOutput, { kind: 'alternate', source });
    return !error;
  }

  #claimAlias(name: string, page: Page): void {
    const claim = this.findClaim(name);
    if (!claim) {
      this.#aliases.set(name, { kind: 'alias', page });
    } else if (name !== page.name) {
      this.diagnostics.push(
        warning(`the alias /${outputUrl(name)} is not used: ${describeOwner(claim)} is there`, {
          path: page.source,
        }),
      );
    }
  }
}

function describeOwner(claim: Claim): string {
  if (claim.kind === 'alias') return `an alias of ${claim.page.source}`;
  if ('page' in claim) return claim.page.source;
  return claim.kind === 'error' ? claim.error.path : 'another page';
}

export async function loadCatalog(context: RoutingContext): Promise<Catalog> {
  return context.index(catalogIndex, {
    ...(await loadMetadataOptions(context)),
    hiding: await context.derive(hidingRules, null),
  });
}
