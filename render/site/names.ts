/** Finds pages and files by name, as wikilinks do: by path, or by the end of one, in any letter case. */

import { posix } from 'node:path';
import { getOrAdd } from '../../common/once.js';
import { PAGE_PATTERN } from '../markup/registry.js';
import { parentFolder, withoutExtension } from '../text/urls.js';
import type { Page, Resource, StaticFile } from './page.js';

/** Text that is pasted from a web page often has no-break spaces, which look like any other. */
const nameKey = (name: string): string => name.toLowerCase().replace(/[\u00a0\u202f]/g, ' ');

/** A page's source without its extension. `a.md.schmaltz` has two. */
export const pageStem = (source: string): string =>
  withoutExtension(source.replace(/(?<=\.\w+)\.schmaltz$/i, ''));

class PathEndings {
  readonly #byName = new Map<string, [path: string, item: Resource][]>();

  add(path: string, item: Resource): void {
    const key = nameKey(path);
    getOrAdd(this.#byName, posix.basename(key), () => []).push([key, item]);
  }

  /** Of several matches, the one that is relative to `from` wins, and then the shortest path. */
  find(target: string, from: string): Resource | undefined {
    const key = nameKey(target).replace(/^\/|\/$/g, '');
    const candidates = this.#byName.get(posix.basename(key)) ?? [];
    const relative = posix.join(parentFolder(nameKey(from)), key);
    const matches = candidates
      .filter(([path]) => `/${path}`.endsWith(`/${key}`))
      .sort(([a], [b]) => a.length - b.length);
    return (candidates.find(([path]) => path === relative) ?? matches[0])?.[1];
  }
}

export type NameIndex = Pick<PathEndings, 'find'>;

export function indexNames(resources: (Page | StaticFile)[]): NameIndex {
  const paths = new PathEndings();
  const nicknames = new PathEndings();
  for (const each of resources) {
    const { source } = each;
    if (!source) continue;
    paths.add('title' in each ? pageStem(source) : source, each);
    if (!('title' in each)) continue;
    if (/\/_?index\.md$/.test(source)) paths.add(posix.dirname(source), each);
    for (const nickname of each.nicknames ?? []) nicknames.add(nickname, each);
  }
  return {
    find: (target, from) =>
      paths.find(target, from) ??
      paths.find(target.replace(PAGE_PATTERN, ''), from) ??
      nicknames.find(target, ''),
  };
}
