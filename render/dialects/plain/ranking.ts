/** A line of an index. */
export interface Entry {
  name: string;
  title: string;
  created?: number;
  description?: string;
}

/** Up to this many are found in one pass, which spares the first reader of a large site a sort of it all. */
const FEW = 50;

/** Entries newest first, and then undated ones by title. */
export class Ranking<Item extends Entry> {
  readonly #items: Item[];
  #isSorted = false;

  /** It takes the list over. */
  constructor(items: Item[]) {
    this.#items = items;
  }

  get length(): number {
    return this.#items.length;
  }

  slice(start: number, end: number): Item[] {
    if (!this.#isSorted && end <= FEW) return this.#first(end).slice(start);
    if (!this.#isSorted) this.#items.sort(inOrder);
    this.#isSorted = true;
    return this.#items.slice(start, end);
  }

  #first(count: number): Item[] {
    const first: Item[] = [];
    for (const item of this.#items) {
      const last = first[count - 1];
      if (last && inOrder(item, last) > 0) continue;
      first.splice(first.findLastIndex((each) => inOrder(each, item) < 0) + 1, 0, item);
      if (last) first.pop();
    }
    return first;
  }
}

const collator = new Intl.Collator('en', { numeric: true });

function inOrder(a: Entry, b: Entry): number {
  const byDate = (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER);
  return byDate || collator.compare(a.title, b.title) || (a.name < b.name ? -1 : 1);
}
