/** Answers a query from the few parts of the index that its words are in. */

import MiniSearch, { type AsPlainObject, type Query } from 'minisearch';
import { bisect } from '../../../../common/bisect.js';
import { getOrAdd } from '../../../../common/once.js';
import { FIELDS, type SearchManifest, type SearchPage, type SearchPart } from '../format.js';
import { splitWords } from '../words.js';

/** BM25 gives a field at most about twice its least, so with these steps a title outranks headings, and they outrank text. */
const BOOSTS = { title: 12, heading: 3.5, text: 1 };
/** A short prefix may span much of the index. */
const PARTS_PER_WORD = 2;
const MAX_WORDS = 12;

export class Finder {
  readonly #load: (name: string) => Promise<unknown>;
  readonly #files = new Map<string, Promise<unknown>>();

  /** `load` gets a file by its name within the index's folder. */
  constructor(load: (name: string) => Promise<unknown>) {
    this.#load = load;
  }

  /** The ids of the pages that have every word, best first. */
  async find(text: string): Promise<string[]> {
    const words = [...new Set(splitWords(text, 'query'))].slice(0, MAX_WORDS);
    if (words.length === 0) return [];
    const { pages, boundaries } = await this.#read<SearchManifest>('words/index');
    const partWith = (word: string): number => bisect(boundaries, (boundary) => boundary <= word);
    const numbers = words.flatMap((word) => {
      const spanned = boundaries.flatMap((boundary) => (boundary.startsWith(word) ? partWith(boundary) : []));
      return [
        partWith(singular(word)),
        ...[...new Set([partWith(word), ...spanned])].slice(0, PARTS_PER_WORD),
      ];
    });
    const parts = await Promise.all(
      [...new Set(numbers)].map((number) => this.#read<SearchPart>(`words/${number}`)),
    );
    const wanted = parts
      .flat()
      .filter(([found]) => words.some((word) => found.startsWith(word) || found === singular(word)));
    const queries = words.map(
      (word): Query => ({ combineWith: 'OR', queries: [word, { queries: [singular(word)], prefix: false }] }),
    );
    return MiniSearch.loadJS(toIndex(wanted, pages), {
      fields: FIELDS,
      tokenize: (word) => [word],
      processTerm: (word) => word,
    })
      .search(
        { combineWith: 'AND', queries },
        { prefix: true, boost: BOOSTS, bm25: { k: 1.2, b: 0, d: 0.5 } },
      )
      .map(({ id }) => id);
  }

  page(id: string): Promise<SearchPage> {
    return this.#read(`pages/${id}`);
  }

  #read<File>(stem: string): Promise<File> {
    return getOrAdd(this.#files, stem, () => this.#load(`${stem}.json`)) as Promise<File>;
  }
}

export const singular = (word: string): string => word.replace(/(?<=..[^s])s$/, '');

/** The words, in the form in which MiniSearch saves an index. */
function toIndex(words: SearchPart, pages: number): AsPlainObject {
  const documentIds: Record<string, string> = {};
  const index = words.map(([word, postings]): AsPlainObject['index'][0] => {
    const fields = FIELDS.map((): Record<string, number> => ({}));
    for (const posting of postings.split(',')) {
      const id = posting.slice(0, -FIELDS.length);
      const number = Number.parseInt(id, 36);
      documentIds[number] = id;
      for (const [at, counts] of fields.entries())
        if (posting[id.length + at] !== '0') counts[number] = Number(posting[id.length + at]) / 3;
    }
    return [word, Object.fromEntries(fields.entries())];
  });
  const lengths = FIELDS.map(() => 1);
  return {
    ...{ index, documentIds, documentCount: pages, nextId: 0, storedFields: {}, serializationVersion: 2 },
    fieldIds: Object.fromEntries(FIELDS.map((field, at) => [field, at])),
    fieldLength: Object.fromEntries(Object.keys(documentIds).map((number) => [number, lengths])),
    averageFieldLength: lengths,
  };
}
