import { posix } from 'node:path';
import { parentFolder } from '../text/urls.js';

/** Text that is pasted from a web page often has no-break spaces, which look like any other. */
export const nameKey = (name: string): string => name.toLowerCase().replace(/[\u00a0\u202f]/g, ' ');

/** Finds things by name as wikilinks do: by path, or by the end of one, in any letter case. */
export class NameIndex<Item> {
  readonly #byName = new Map<string, [path: string, item: Item][]>();

  add(path: string, item: Item): void {
    const key = nameKey(path);
    const name = posix.basename(key);
    if (!this.#byName.get(name)?.push([key, item])) this.#byName.set(name, [[key, item]]);
  }

  /** Of several matches, the one that is relative to `from` wins, and then the shortest path. */
  find(target: string, from: string): Item | undefined {
    const key = nameKey(target).replace(/^\/|\/$/g, '');
    const candidates = this.#byName.get(posix.basename(key)) ?? [];
    const relative = posix.join(parentFolder(nameKey(from)), key);
    const matches = candidates
      .filter(([path]) => `/${path}`.endsWith(`/${key}`))
      .sort(([a], [b]) => a.length - b.length);
    return (candidates.find(([path]) => path === relative) ?? matches[0])?.[1];
  }
}
