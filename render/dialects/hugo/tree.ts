/** A site's pages by their place in the content, for finding what is above a page or a file. */

import { posix } from 'node:path';
import { HOME } from '../../site/page.js';
import { parentFolders } from '../../text/urls.js';
import { titleFromName } from './describe.js';
import type { HugoFile, HugoPage, Structure } from './model.js';

/** The paths above one, from the top: the home page's, and each folder's. */
export const pathsAbove = (path: string): string[] =>
  path === '' ? [] : ['', ...parentFolders(path).map((folder) => folder.slice(0, -1))];

const keyOf = (language: string, path: string): string => `${language} ${path.toLowerCase()}`;

export class ContentTree {
  readonly #pages = new Map<string, HugoPage>();
  /** The first page of any language at each path. */
  readonly #anyLanguage = new Map<string, HugoPage>();

  constructor(pages: HugoPage[]) {
    for (const page of pages) this.add(page);
  }

  add(page: HugoPage): void {
    // Of `a.md` and `a/_index.md`, the section is the one that has pages below it.
    const key = keyOf(page.language, page.path);
    if (!this.#pages.has(key) || page.kind !== 'page' || page.isBundle) this.#pages.set(key, page);
    if (!this.#anyLanguage.has(page.path.toLowerCase())) this.#anyLanguage.set(page.path.toLowerCase(), page);
  }

  at(language: string, path: string): HugoPage | undefined {
    return this.#pages.get(keyOf(language, path));
  }

  /** The pages above one in its own language, from the top. */
  above({ language, path }: HugoPage): HugoPage[] {
    return pathsAbove(path).flatMap((each) => this.at(language, each) ?? []);
  }

  /** Whether a page is within a bundle of any language, which makes it that bundle's resource. */
  isInBundle({ path }: HugoPage): boolean {
    return pathsAbove(path).some((each) => this.#anyLanguage.get(each.toLowerCase())?.isBundle);
  }

  /** The page that a file belongs to: the topmost bundle above it, or else the nearest page. */
  findOwner(path: string, language: string): HugoPage | undefined {
    const above = pathsAbove(path).flatMap(
      (each) => this.at(language, each) ?? this.#anyLanguage.get(each.toLowerCase()) ?? [],
    );
    return above.find(({ isBundle }) => isBundle) ?? above.at(-1);
  }
}

/** Moves a file of the content to where its owner is. It stays back if its owner does. */
export function placeFile(file: HugoFile, owner: HugoPage): HugoFile {
  const folder = owner.output.replace(/(?<=^|\/)index\.html$|\.\w+$/, (end) => (end === HOME ? '' : '/'));
  const inner = (file.path as string).slice(owner.path.length).replace(/^\//, '');
  return { ...file, output: folder + inner, owner: owner.source, needsMention: owner.keepsFiles };
}

/** The page of a section that has no file. */
export const implicitSection = (language: string, path: string): HugoPage => ({
  kind: path === '' ? 'home' : 'section',
  path,
  language,
  output: '',
  title: titleFromName(posix.basename(path)),
  isStandIn: true,
});

/** The home page of each language, and each folder at the top, where they have no file. */
export function addImplicitSections(
  pages: HugoPage[],
  tree: ContentTree,
  { defaultLanguage, taxonomies }: Structure,
): HugoPage[] {
  const added: HugoPage[] = [];
  for (const { language, path } of [{ language: defaultLanguage, path: 'home' }, ...pages]) {
    for (const above of pathsAbove(path).slice(0, 2)) {
      if (tree.at(language, above) || taxonomies.includes(above)) continue;
      added.push(implicitSection(language, above));
      tree.add(added.at(-1) as HugoPage);
    }
  }
  return [...pages, ...added];
}
