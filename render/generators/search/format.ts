/** The files of the index, which the server writes and the reader's browser reads. */

export const SEARCH_FOLDER = '_lazypress/search/';
export const FIELDS = ['title', 'heading', 'text'];

/** `words/index.json` */
export interface SearchManifest {
  pages: number;
  /** The first word of each part but the first, in order. */
  boundaries: string[];
}

/**
 * `words/<number>.json`: for each word, its postings with commas between. A posting is a page's id in base 36, and then
 * a digit for each field, which says how much of that field is this word.
 */
export type SearchPart = [word: string, postings: string][];

/** `pages/<id>.json` */
export interface SearchPage {
  title: string;
  /** From the site's root. */
  url: string;
  sections: SearchSection[];
}

export interface SearchSection {
  id: string;
  heading: string;
  text: string;
}
