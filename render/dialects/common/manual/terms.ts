import { byTitle } from '../../../site/folders.js';
import type { ManualPage, NavNode } from './model.js';

/** The output name of a taxonomy's term, as Hugo makes it. */
export const termName = (taxonomy: string, term: string): string =>
  `${taxonomy}/${urlize(term).replace(/(^|\/)[./]+|\/+$/g, '$1') || Buffer.from(term).toString('hex')}/index.html`;

/** Hugo's way of making text into a path. */
export const urlize = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/\s+/g, '-')
    .replace(/[^\p{L}\p{M}\p{N}_./#+~@-]/gu, '');

export const newestFirst = (
  a: Pick<ManualPage, 'created' | 'title'>,
  b: Pick<ManualPage, 'created' | 'title'>,
): number => (b.created ?? 0) - (a.created ?? 0) || byTitle(a, b);

/** A page for each taxonomy, which lists a page for each of its terms. */
export function listTerms(pages: ManualPage[]): { pages: ManualPage[]; nav: NavNode[] } {
  const made = new Map<string, ManualPage>();
  const taxonomies: ManualPage[] = [];
  const listing = (name: string, title: string, parent: ManualPage[]): ManualPage[] => {
    if (!made.has(name)) made.set(name, { name, title, entries: [] });
    const page = made.get(name) as Required<ManualPage>;
    if (page.entries.length === 0) parent.push(page);
    return page.entries;
  };
  for (const page of pages) {
    for (const [taxonomy, term] of page.terms ?? []) {
      const entries = listing(
        termName(taxonomy, term),
        term,
        listing(`${taxonomy}/index.html`, capitalise(taxonomy), taxonomies),
      );
      if (entries.at(-1) !== page) entries.push(page);
    }
  }
  for (const { entries } of made.values()) entries?.sort(newestFirst);
  return { pages: [...made.values()], nav: taxonomies.map((page) => ({ title: page.title, page })) };
}

export const capitalise = (text: string): string => text.replace(/^./u, (letter) => letter.toUpperCase());
