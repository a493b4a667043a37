/** Everything that a site publishes, and how it is arranged. It is built again whenever any page's metadata changes. */

import { getOrAdd, once } from '../../common/once.js';
import { type Diagnostic, warning } from '../../common/problem.js';
import { outputUrl } from '../text/urls.js';
import type { NavNode } from './navigation.js';
import { Navigation } from './navigation.js';
import { HOME, NOT_FOUND, type Page, type PageLink, type StaticFile } from './page.js';
import type { SiteConfig } from './settings.js';

/** One part of a list of pages. It is shown below the page at its output, or on a generated page if there is none. */
export interface Listing {
  output: string;
  title: string;
  /** The output of the list's first part. */
  first: string;
  previous?: string;
  next?: string;
  /** The entries are sorted on the first call. */
  entries(): PageLink[];
}

/** A term of a taxonomy, such as one tag. */
export interface Term {
  title: string;
  /** The folder of its listing and its feeds, with a slash. */
  folder: string;
  pages: Page[];
}

/** What a reader makes of a site's published pages. */
export interface Arrangement<P extends Page = Page> {
  /** The pages that it was given, with any changes and additions. Of two with one output, the later is shown. */
  pages: P[];
  listings?: Listing[];
  /** By taxonomy, and then by each spelling that a page has. */
  terms?: Map<string, Map<string, Term>>;
  navigation?(): NavNode[];
  /** By name, lists of pages in which each has a `previous` and a `next`. */
  collections?: Map<string, P[]>;
  /** Outputs that redirect, each to a URL or an encoded path from the site's root. */
  redirects?: Iterable<[output: string, to: string]>;
}

/** What a site publishes, before it is arranged. */
export interface Published<P extends Page = Page> {
  pages: P[];
  files: StaticFile[];
  /** What `_redirects` hides. Only a rule of that file can show these, and nothing lists them. */
  hiddenPages: P[];
  hiddenFiles: StaticFile[];
  isVisible(output: string): boolean;
  diagnostics: Diagnostic[];
}

export class Library<Config extends SiteConfig = SiteConfig, P extends Page = Page> {
  readonly config: Config;
  readonly diagnostics: Diagnostic[];
  readonly pages: P[];
  readonly files: StaticFile[];
  readonly hiddenPages: P[];
  /** The pages that search, feeds and the sitemap may show: one for each source, and none that is broken. */
  readonly listed: (P & { source: string })[];
  readonly terms: Map<string, Map<string, Term>>;
  readonly collections: Map<string, P[]>;
  readonly navigation: () => Navigation;
  readonly isVisible: (output: string) => boolean;

  readonly pageBySource = new Map<string, P>();
  readonly fileBySource = new Map<string, StaticFile>();

  readonly pageAt = new Map<string, P>();
  readonly fileAt = new Map<string, StaticFile>();
  readonly listingAt = new Map<string, Listing>();
  readonly redirectAt = new Map<string, string>();
  readonly #aliasOwners = new Map<string, string>();

  constructor(config: Config, published: Published<P>, arrangement: Arrangement<P>) {
    const { listings = [], redirects = [] } = arrangement;
    const { isVisible } = published;
    // A reader may have added a page at an address that is hidden.
    const pages = arrangement.pages.filter(({ output }) => isVisible(output));
    this.isVisible = isVisible;
    this.config = config;
    this.diagnostics = published.diagnostics;
    this.pages = pages;
    this.files = published.files;
    this.hiddenPages = published.hiddenPages;
    this.terms = arrangement.terms ?? new Map();
    this.collections = arrangement.collections ?? new Map();
    this.navigation = once(() => new Navigation(arrangement.navigation?.() ?? []));

    for (const file of [...published.hiddenFiles, ...this.files]) this.fileAt.set(file.output, file);
    for (const file of this.files) this.fileBySource.set(file.source, file);
    for (const page of [...this.hiddenPages, ...arrangement.pages]) this.pageAt.set(page.output, page);
    for (const page of pages) if (page.source) getOrAdd(this.pageBySource, page.source, () => page);
    this.fileAt.delete('');
    this.pageAt.delete('');
    this.listed = [...this.pageBySource.values()].filter(isListable) as this['listed'];

    // First parts go first, so that a real folder called `page/2` wins over its parent's second part.
    for (const listing of listings) if (listing.output === listing.first) this.#addListing(listing);
    for (const listing of listings) this.#addListing(listing);
    for (const [output, to] of redirects) if (!this.has(output)) this.redirectAt.set(output, to);
    for (const page of pages) for (const alias of page.aliases ?? []) this.#addAlias(alias, page);
    const first = this.has(HOME) ? undefined : this.navigation().first;
    if (first) this.redirectAt.set(HOME, `/${outputUrl(first)}`);
  }

  has(output: string): boolean {
    return this.pageAt.has(output) || this.fileAt.has(output) || this.redirectAt.has(output);
  }

  /** A page's terms that have a listing, as the page spells them. */
  termsOf(page: Page): Omit<Term, 'pages'>[] {
    return Object.entries(page.terms ?? {}).flatMap(([taxonomy, spellings]) =>
      spellings.flatMap((title) => {
        const folder = this.terms.get(taxonomy)?.get(title)?.folder;
        return folder ? { title, folder } : [];
      }),
    );
  }

  /** An earlier listing wins an output. A page there is shown above a first part, and hides any later part. */
  #addListing(listing: Listing): void {
    const { output, title, first } = listing;
    if (this.listingAt.has(output) || (output !== first && this.pageAt.has(output))) return;
    this.listingAt.set(output, listing);
    if (!this.pageAt.has(output)) this.pageAt.set(output, { output, title } as P);
  }

  #addAlias(alias: string, page: Page): void {
    const to = `/${outputUrl(page.output)}`;
    if (alias === page.output || this.redirectAt.get(alias) === to) return;
    if (!this.has(alias)) {
      this.redirectAt.set(alias, to);
      this.#aliasOwners.set(alias, `an alias of ${page.source}`);
      return;
    }
    const owner =
      (this.pageAt.get(alias) ?? this.fileAt.get(alias))?.source ??
      this.#aliasOwners.get(alias) ??
      'another page';
    const message = `the alias /${outputUrl(alias)} is not used: ${owner} is there`;
    this.diagnostics.push(warning(message, { path: page.source }));
  }
}

/** Whether a page is one that a reader would want in a list. */
export const isListable = ({ output, error, redirectTo, leftOutOf }: Page): boolean =>
  /\.x?html?$/i.test(output) &&
  output !== NOT_FOUND &&
  !error &&
  !redirectTo &&
  !leftOutOf?.includes('listings');

/** Wraps a function of a library so that it runs once for each. */
export function perLibrary<Site extends object, Value>(
  make: (library: Site) => Value,
): (library: Site) => Value {
  const values = new WeakMap<Site, Value>();
  return (library) => getOrAdd(values, library, () => make(library));
}
