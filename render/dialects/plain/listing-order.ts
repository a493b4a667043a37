import { posix } from 'node:path';
import type { Fields } from '../../text/data/fields.js';
import { asText } from '../../text/data/fields.js';
import type { SourceText } from '../../text/source-text.js';
import { parentFolder, parseLocalLink } from '../../text/urls.js';
import { fileStem, isIndexSource, isReadme } from './addresses.js';

/** One line of a listing. */
export interface ListingEntry {
  name: string;
  title: string;
  created?: number;
  createdOffset?: number;
  order?: number;
  description?: string;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Newest first, then undated entries. Ties go by their own order, and then by title. */
export function compareEntries(a: ListingEntry, b: ListingEntry): number {
  const byDate = (b.created ?? Number.MIN_SAFE_INTEGER) - (a.created ?? Number.MIN_SAFE_INTEGER);
  return (
    byDate ||
    (a.order ?? Number.MAX_SAFE_INTEGER) - (b.order ?? Number.MAX_SAFE_INTEGER) ||
    collator.compare(a.title, b.title) ||
    (a.name < b.name ? -1 : 1)
  );
}

/** The unsorted entries of one listing, and the folder that it is served from. */
export interface Group<Item extends ListingEntry = ListingEntry> {
  folder: string;
  title?: string;
  entries: Item[];
  /** The output names of the entries that lead to subfolders. */
  subfolders?: Set<string>;
}

export function findOrder(path: string, values: Fields): number | undefined {
  const name = isIndexSource(path) || isReadme(path) ? posix.basename(parentFolder(path)) : fileStem(path);
  const order = Number(asText(values.weight) ?? numberPrefix(name));
  return Number.isFinite(order) ? order : undefined;
}

/** The `02` of `02-setup`. A date is not one. */
export const numberPrefix = (name: string): string | undefined =>
  /^\d{1,6}(?=[-_. ])(?!-\d\d-\d\d)/.exec(name)?.[0];

export const listLinkedSources = ({ path, text }: SourceText): string[] =>
  Array.from(text.matchAll(/\]\(<?([^()<>\n]+)>?\)/g)).flatMap(
    ([, href = '']) => parseLocalLink(path, href)?.path ?? [],
  );
