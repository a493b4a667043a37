/** What the reader of Hugo's and Zola's sites knows of a site and of its pages. */

import type { Page, StaticFile } from '../../site/page.js';
import type { SiteConfig } from '../../site/settings.js';
import type { Data, Table } from '../../text/data/data.js';

export interface HugoConfig extends SiteConfig {
  structure: Structure;
  markup: HugoMarkup;
}

export interface Structure {
  root: string;
  timeZone?: string;
  mounts: Mount[];
  /** Regular expressions for the sources that are left out. */
  ignored: string[];
  /** By code, each language's prefix of addresses, such as `de/`. It is null for a language that is turned off. */
  languages: Record<string, string | null>;
  defaultLanguage: string;
  taxonomies: string[];
  /** One of these two is set. */
  hugo?: HugoRules;
  zola?: ZolaRules;
}

/** A folder or a file of the sources, and where it is among the content or the static files. */
export interface Mount {
  source: string;
  /** Empty, or a path below `content/` or `static/`. It ends in a slash if `source` does. */
  target: string;
  isStatic?: boolean;
  language?: string;
  /** Globs for the files to take, and with `! ` before them for those to leave. The first that matches decides. */
  files: string[];
}

export type Kind = 'home' | 'section' | 'taxonomy' | 'term' | 'page';

/** Which pages a cascade or a permalink is for. Each is a glob. */
export interface Target {
  path?: string;
  kind?: string;
  language?: string;
  environment?: string;
}

export interface HugoRules {
  builds: { drafts?: boolean; future?: boolean; expired?: boolean };
  disabledKinds: string[];
  hasAliases: boolean;
  cascade: Data;
  /** What a language adds to those of the site. */
  byLanguage: Record<string, { cascade: Data; disabledKinds: string[] }>;
  /** More extensions that mean Markdown, each with its dot. */
  markdownExtensions: string[];
  /** For each date, the keys of front matter that can give it, in order. */
  dateKeys: Record<'date' | 'lastmod' | 'publishDate' | 'expiryDate', string[]>;
  permalinks: { target: Target; pattern: string }[];
  /** The sections whose pages are at `a.html`, or true for all. */
  uglyUrls: string[] | true;
  keepsCase?: boolean;
  removesAccents?: boolean;
}

export type ZolaSlugs = 'on' | 'safe' | 'off';

export interface ZolaRules {
  paths: ZolaSlugs;
  taxonomies: ZolaSlugs;
  keepsDates?: boolean;
  taxonomyRoot: string;
}

export interface HugoMarkup {
  ids: 'github' | 'github-ascii' | 'blackfriday' | 'zola' | 'zola-safe';
  extensions: Extension[];
  /** The file in which raw HTML can be turned on. It is absent if raw HTML is on. */
  rawHtmlSetting?: string;
  /** The site's own values, for the `param` shortcode. */
  params?: Table;
}

export type Extension =
  | 'attributes'
  | 'definitionList'
  | 'emoji'
  | 'footnote'
  | 'hardWraps'
  | 'insert'
  | 'linkify'
  | 'mark'
  | 'math'
  | 'strikethrough'
  | 'subscript'
  | 'superscript'
  | 'table'
  | 'taskList'
  | 'typographer';

export interface HugoPage extends Page {
  kind: Kind;
  /** Its place in the content, with no extension, language or `index`: `posts/tea`. The home page's is empty. */
  path: string;
  language: string;
  /** The paths of the sections that it is in, from the top. A section is in itself. */
  sections?: string[];
  /** True if only its own section lists it. */
  isLocal?: boolean;
  /** True if its files are published only where it names them. */
  keepsFiles?: boolean;
  /** True if its front matter has faults, so that what it hands down to other pages is not certain. */
  isFaulty?: boolean;
}

/** A file of the content has its `path` there. */
export interface HugoFile extends StaticFile {
  path?: string;
  language?: string;
}
