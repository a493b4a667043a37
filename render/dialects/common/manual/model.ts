/** The one model of a site that MkDocs, mdBook, Obsidian and Hugo sources are all read into. */

import type { Diagnostic } from '../../../../common/problem.js';
import type { RenderContext } from '../../../contract/rule.js';
import type { Fields } from '../../../text/data/fields.js';
import type { SourceText } from '../../../text/source-text.js';
import type { Heading } from '../../../text/toc.js';

/** What a dialect reads from its tool's configuration. */
export interface ManualSettings {
  /** The folder of the pages: empty, or ending in a slash. */
  root: string;
  title?: string;
  description?: string;
  baseUrl?: string;
  language?: string;
  /** The address at which a source can be edited, with `{path}` for its path below `root`. */
  editUrl?: string;
  repositoryUrl?: string;
  /** These are outputs' names, or URLs. */
  logo?: string;
  styles?: string[];
  scripts?: string[];
  /** Each old output's name, with a URL or a path from the site's root. */
  redirects?: [name: string, to: string][];
}

export interface ManualPage {
  /** The output name. */
  name: string;
  title: string;
  /** Absent for a page that only lists others. */
  source?: string;
  description?: string;
  created?: number;
  createdOffset?: number;
  weight?: number;
  isDraft?: boolean;
  /** Other names by which wikilinks may know it. */
  nicknames?: string[];
  /** Output names that redirect to it. */
  aliases?: string[];
  /** The taxonomies' terms that it has, such as `["tags", "tea"]`. */
  terms?: [taxonomy: string, term: string][];
  /** Its links as typed, for backlinks. */
  links?: string[];
  /** The pages that are listed below its text. */
  entries?: ManualPage[];
}

/** An entry of the navigation. One with neither a page nor a URL is a heading, or without a title a separator. */
export interface NavNode {
  title: string;
  page?: ManualPage;
  url?: string;
  number?: string;
  children?: NavNode[];
}

export interface SourcePage {
  path: string;
  values: Fields;
  body: SourceText;
  /** The text of its first `h1`, or of a heading that opens it. */
  heading?: string;
}

export interface Arrangement {
  /** Every page to publish: those from sources, and any generated ones. */
  pages: ManualPage[];
  nav: NavNode[];
  diagnostics?: Diagnostic[];
}

/** One tool's conventions. All but `loadSettings`, `detect` and `render` must be pure. */
export interface ManualReader<Settings extends ManualSettings> {
  name: string;
  buildFolder: string;
  /** What it throws refuses a publish. */
  loadSettings(context: RenderContext): Promise<Settings>;

  describe(page: SourcePage, settings: Settings): ManualPage;
  arrange(pages: ManualPage[], settings: Settings): Arrangement;
  /** The folders whose files are served from the site's root. By default, the pages' own. */
  staticFolders?: string[];
  isExcluded?(path: string, settings: Settings): boolean;
  /** Renders a page, or the part of it that an embed's fragment names. */
  render(
    context: RenderContext,
    body: SourceText,
    settings: Settings,
    fragment?: string,
  ): Promise<{ html: string; headings: Heading[] }>;
}

export const isMarkdown = (path: string): boolean => /\.(md|markdown|mdown|mkd)$/i.test(path);
export const withoutExtension = (path: string): string => path.replace(/\.[^./]*$/, '');
