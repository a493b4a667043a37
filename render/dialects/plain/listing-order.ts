/** One line of a listing. */
export interface ListingEntry {
  name: string;
  title: string;
  created?: number;
  createdOffset?: number;
  description?: string;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Newest first, then undated entries by title. */
export function compareEntries(a: ListingEntry, b: ListingEntry): number {
  const byDate = (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER);
  return byDate || collator.compare(a.title, b.title) || (a.name < b.name ? -1 : 1);
}

/** The unsorted entries of one listing, and the folder that it is served from. */
export interface Group<Item extends ListingEntry = ListingEntry> {
  folder: string;
  title?: string;
  entries: Item[];
  /** The output names of the entries that lead to subfolders. */
  subfolders?: Set<string>;
}
