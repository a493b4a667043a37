/** What a dialect must say about its tool. Everything else is written once, over the `Library` that this fills. */

import type { Limits } from '../../common/limits.js';
import type { Route, RoutingContext } from '../contract/dialect.js';
import type { IndexedFile } from '../contract/metadata-index.js';
import type { RenderContext, Reporter } from '../contract/rule.js';
import type { RenderedBody } from '../markup/markup.js';
import type { Arrangement, Library } from './library.js';
import type { Page, StaticFile } from './page.js';
import type { SiteConfig } from './settings.js';
import type { SettingsFile } from './settings-file.js';

/** A file that a reader is asked to describe. Its bytes are read only if the reader asks for them. */
export interface SourceFile extends IndexedFile {
  limits: Limits;
  report: Reporter;
}

/** What one file gives a site: usually one page, or one static file. */
export interface Described<P extends Page = Page> {
  pages?: P[];
  files?: StaticFile[];
}

/** What a reader knows of a site while it places and arranges the pages. */
export interface Arranging<Config extends SiteConfig> {
  config: Config;
  /** Every source that the reader selected, whether it is published or not. */
  paths: string[];
  report: Reporter;
}

export interface BodyInput {
  source: string;
  /** The output that shows the body, from which its links start. */
  output: string;
  /** The way to the site's root, for the 404 page, which is served at other addresses. */
  root?: string;
}

/** Makes outputs that come from the site as a whole, such as feeds. */
export interface SiteGenerator<Site extends Library = Library> {
  /** By output, a function that makes its route. It is called once for each library. */
  outputs(library: Site): Map<string, () => Route>;
  /** Finds the outputs that cannot be listed beforehand. */
  resolve?(context: RoutingContext, name: string): Promise<Route | undefined>;
  /** True if its outputs hold absolute URLs, so that a site with no address has none. */
  needsBaseUrl?: boolean;
}

/** The methods that get no context must be pure, and must not change the pages that they are given. */
export interface Reader<Config extends SiteConfig = SiteConfig, P extends Page = Page> {
  name: string;
  /** Where the tool itself writes a site. */
  buildFolder: string;
  /** True if a static file wins over a page that has the same output. */
  prefersFiles?: boolean;

  /** Reads the tool's configuration. What it throws refuses a publish, and what it tells `warn` is told once. */
  loadConfig(context: RenderContext, shared: SettingsFile, warn: Reporter): Promise<Config>;
  /** Whether a file can be part of the site. */
  selects(path: string, structure: Config['structure']): boolean;
  describe(file: SourceFile, structure: Config['structure']): Promise<Described<P>>;
  /** The folders whose files the tool copies to the site's root. By default, it is the folder of the pages. */
  copiedFolders?(config: Config): string[];
  /** Finishes the descriptions that depend on other files, as a page's does on what its folder hands down. */
  complete?(described: Required<Described<P>>, site: Arranging<Config>): Required<Described<P>>;
  /** Whether the configuration keeps a page back. */
  withholds?(page: P, config: Config): boolean;
  /**
   * By source, the paths that it links to, and under '' those that every page links to. It is called only if the
   * answer decides whether some file is published.
   */
  findMentions?(context: RoutingContext): Promise<Map<string, string[]>>;
  /** Gives the pages their final addresses. The default is `settleAddresses`. */
  place?(pages: P[], site: Arranging<Config>): P[];
  /** Puts the published pages in order. */
  arrange(pages: P[], site: Arranging<Config>, files: StaticFile[]): Arrangement<P>;

  renderBody(context: RenderContext, input: BodyInput): Promise<RenderedBody>;
  /** The route to a whole page. `root` is as in `BodyInput`. */
  route(page: P, library: Library<Config, P>, root?: string): Route;
  /** The route to a static file, unless it is served as it is. */
  routeFile?(file: StaticFile): Route | undefined;
  /** The 404 page of a site that has none of its own. */
  notFoundPage?: Page;
  generators: SiteGenerator<Library<Config, P>>[];
}
