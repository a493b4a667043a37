/** Groups pages by their terms, such as tags, and lists each group. */

import { getOrAdd } from '../../common/once.js';
import { isListable, type Listing, type Term } from '../site/library.js';
import type { NavNode } from '../site/navigation.js';
import { HOME, newestFirst, type Page, type PageLink } from '../site/page.js';
import { capitalise, urlize } from '../text/slugify.js';
import { listInParts } from './pagination.js';

export interface Taxonomies {
  terms: Map<string, Map<string, Term>>;
  /** A listing for each term, and one of each taxonomy's terms. */
  listings: Listing[];
  navigation: NavNode[];
}

/** A term's folder, for a reader that has no rule of its own. */
export function termFolder(taxonomy: string, term: string): string {
  const path = urlize(term).replace(/(^|\/)[./]+|\/+$/g, '$1');
  return `${taxonomy}/${path || Buffer.from(term).toString('hex')}/`;
}

/** Spellings that have one folder are one term, which is spelled as the first page has it. */
export function groupByTerm(pages: Page[], folderOf = termFolder): Taxonomies {
  const terms: Taxonomies['terms'] = new Map();
  const byFolder = new Map<string, Term>();
  function addTerm(taxonomy: string, title: string): Term {
    const folder = folderOf(taxonomy, title);
    const term = getOrAdd(byFolder, folder, () => ({ title, folder, pages: [] }));
    getOrAdd(terms, taxonomy, () => new Map()).set(title, term);
    return term;
  }
  for (const page of pages.filter((each) => each.terms && isListable(each))) {
    for (const taxonomy in page.terms) {
      for (const title of page.terms[taxonomy] ?? []) {
        const term = terms.get(taxonomy)?.get(title) ?? addTerm(taxonomy, title);
        if (term.pages.at(-1) !== page) term.pages.push(page);
      }
    }
  }

  const linkTo = ({ folder, title }: Term): PageLink => ({ output: folder + HOME, title });
  const roots = Array.from(terms, ([taxonomy, bySpelling]) => ({
    page: { output: `${taxonomy}/${HOME}`, title: capitalise(taxonomy) },
    entries: [...new Set(bySpelling.values())].map(linkTo),
  }));
  const listings = [
    ...roots.flatMap(({ page, entries }) => listInParts(page, entries, newestFirst)),
    ...[...byFolder.values()].flatMap((term) => listInParts(linkTo(term), term.pages, newestFirst)),
  ];
  return { terms, listings, navigation: roots.map(({ page }) => ({ title: page.title, page })) };
}
