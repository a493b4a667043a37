import { folderOf } from '../../markup/urls.js';
import type { Page } from './catalog.js';

/** A sort costs about as much as this many passes over all pages. */
const PASSES_BEFORE_SORTING = 8;

/** The order of the dated pages in each folder. */
export class Neighbours {
  readonly #pages: Page[];
  #asked = 0;
  #sorted: { posts: Page[]; places: Map<Page, number> } | undefined;

  constructor(pages: Page[]) {
    this.#pages = pages;
  }

  /** The outputs of the next older and the next newer post. */
  of(page: Page): { older?: string; newer?: string } {
    if (!isPost(page)) return {};
    const home = homeOf(page);
    let older: Page | undefined;
    let newer: Page | undefined;
    for (const other of this.#candidates(page)) {
      if (!isPost(other) || homeOf(other) !== home) continue;
      const order = byAge(other, page);
      if (order < 0 && (!older || byAge(other, older) > 0)) older = other;
      if (order > 0 && (!newer || byAge(other, newer) < 0)) newer = other;
    }
    return { older: older?.name, newer: newer?.name };
  }

  /** The first reader after an edit wants one page, and need not wait for a sort of them all. */
  #candidates(page: Page): Page[] {
    if (++this.#asked <= PASSES_BEFORE_SORTING) return this.#pages;
    if (!this.#sorted) {
      const posts = this.#pages.filter(isPost).sort((a, b) => compare(homeOf(a), homeOf(b)) || byAge(a, b));
      this.#sorted = { posts, places: new Map(posts.map((post, place) => [post, place])) };
    }
    const place = this.#sorted.places.get(page) as number;
    return this.#sorted.posts.slice(Math.max(place - 1, 0), place + 2);
  }
}

const isPost = ({ created, name }: Page): boolean =>
  created !== undefined && name !== 'index.html' && name !== '404.html';
const homeOf = ({ folder, isIndex }: Page): string => (isIndex ? folderOf(folder.slice(0, -1)) : folder);
const compare = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);
const byAge = (a: Page, b: Page): number =>
  (a.created as number) - (b.created as number) || compare(a.name, b.name);
