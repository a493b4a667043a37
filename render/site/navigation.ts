import { getOrAdd } from '../../common/once.js';
import { outputUrl } from '../text/urls.js';

/** An entry of the navigation. One with neither a page nor a URL is a heading, or without a title a separator. */
export interface NavNode {
  title: string;
  page?: { output: string };
  url?: string;
  number?: string;
  children?: NavNode[];
}

/** One entry of a page's sidebar. It is JSON, and part of the page's cache key. */
export interface SidebarItem {
  title: string;
  /** From the site's root, or absolute. */
  url?: string;
  number?: string;
  isCurrent?: boolean;
  /** True for an entry whose children are left out. */
  isClosed?: boolean;
  children?: SidebarItem[];
}

/** Where a page is in the navigation. */
export interface NavPosition {
  sidebar: SidebarItem[];
  trail: SidebarItem[];
  previous?: SidebarItem;
  next?: SidebarItem;
}

/** A level shows at most this many entries, so that a site's bytes do not grow with the square of its pages. */
const MAX_SIBLINGS = 80;

const urlOf = ({ page, url }: NavNode): string | undefined => (page ? outputUrl(page.output) : url);

function firstUrl(node: NavNode): string | undefined {
  let url = urlOf(node);
  for (const child of node.children ?? []) url ??= firstUrl(child);
  return url;
}

const toItem = (node: NavNode): SidebarItem => ({
  title: node.title,
  url: firstUrl(node),
  number: node.number,
});

/** Tells each page where it is in a site's navigation. */
export class Navigation {
  readonly #top: NavNode[];
  readonly #order: NavNode[] = [];
  /** By output: the page's place in reading order, and its index at each level. */
  readonly #places = new Map<string, { rank: number; path: number[] }>();

  constructor(top: NavNode[]) {
    this.#top = top;
    const visit = (nodes: NavNode[], above: number[]): void => {
      for (const [index, node] of nodes.entries()) {
        const path = [...above, index];
        if (node.page && !this.#places.has(node.page.output))
          this.#places.set(node.page.output, { rank: this.#order.push(node) - 1, path });
        visit(node.children ?? [], path);
      }
    };
    visit(top, []);
  }

  /** The output of the first page in reading order. */
  get first(): string | undefined {
    return this.#order[0]?.page?.output;
  }

  locate(output: string): NavPosition {
    const { rank = Number.NaN, path = [] } = this.#places.get(output) ?? {};
    const trail: SidebarItem[] = [];
    let level = this.#top;
    for (const index of path.slice(0, -1)) {
      trail.push(toItem(level[index] as NavNode));
      level = level[index]?.children ?? [];
    }
    const previous = this.#order[rank - 1];
    const next = this.#order[rank + 1];
    return {
      sidebar: branch(this.#top, path),
      trail,
      previous: previous && toItem(previous),
      next: next && toItem(next),
    };
  }
}

/** A closed entry is the same in every sidebar, so each is made once. */
const closedItems = new WeakMap<NavNode, SidebarItem>();

/** One level, opened along `path`. Where it is cut short, an ellipsis leads to the next entry. */
function branch(nodes: NavNode[], [open, ...below]: number[]): SidebarItem[] {
  const from = Math.max(0, Math.min((open ?? 0) - MAX_SIBLINGS / 2, nodes.length - MAX_SIBLINGS));
  const items = nodes.slice(from, from + MAX_SIBLINGS).map((node, at): SidebarItem => {
    const children = node.children?.length ? node.children : undefined;
    if (from + at !== open)
      return getOrAdd(closedItems, node, () => ({ ...toItem(node), isClosed: children && true }));
    // An open heading is no link, since its first page is right below it.
    return {
      ...toItem(node),
      url: urlOf(node),
      isCurrent: below.length === 0,
      children: children && branch(children, below),
    };
  });
  const more = (node: NavNode | undefined): SidebarItem[] =>
    node ? [{ title: '…', url: firstUrl(node) }] : [];
  return [...more(nodes[from - 1]), ...items, ...more(nodes[from + MAX_SIBLINGS])];
}
