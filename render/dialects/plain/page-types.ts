import type { Diagnostic } from '../../../common/problem.js';
import type { Dates } from '../../text/data/date-comments.js';

/** What is known of a page without rendering it. */
export interface PageMetadata extends Dates {
  source: string;
  title: string;
  /** True if the title is a heading's text. */
  isTitleGuessed?: boolean;
  description?: string;
  authors: string[];
  tags: string[];
  draft?: boolean;
  /** Its place among pages of the same date, or of none: from `SUMMARY.md`, `weight`, or a number that begins its name. */
  order?: number;
  /** For a root `SUMMARY.md`: the sources that it links to, in order. */
  listed?: string[];
  /** The output name that the front matter asks for, if any. */
  claim?: string;
  aliases: string[];
  /** An error among them means that the page cannot be rendered. */
  diagnostics: Diagnostic[];
}

/** A page with its place in the site. */
export interface Page extends PageMetadata {
  name: string;
  /** The source's folder. */
  folder: string;
  /** Whether the source is called `index` or `_index`. */
  isIndex: boolean;
  /** For a README: its output name if the folder also has an index file. */
  nameBesideIndex?: string;
  alternateOutput?: string;
  /** True if the title is the file's name, because a sibling has the same heading. */
  isRenamed?: boolean;
}
