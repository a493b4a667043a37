/** Decides what a link names, however its author spelled it. Only what the library has can be found. */

import { slug } from 'github-slugger';
import { getOrAdd } from '../../common/once.js';
import { encodePath, outputUrl, parentFolders, parseLocalLink } from '../text/urls.js';
import { type Library, perLibrary } from './library.js';
import { indexNames, pageStem } from './names.js';
import { HOME, type Page, type Resource } from './page.js';
import type { BodyInput } from './reader.js';

/** The pages that stand for their folder, in order of preference. */
const FOLDER_PAGES = ['index', '_index', 'readme'];

/** What a link that is not exactly a source's path is looked up in. */
const lookupsOf = perLibrary((library: Library) => {
  const folders = new Set([library.config.structure.root]);
  const byLowerCase = new Map<string, Resource>();
  const byStem = new Map<string, Resource>();
  for (const [source, each] of [...library.fileBySource, ...library.pageBySource]) {
    for (const folder of parentFolders(source)) folders.add(folder);
    byLowerCase.set(source.toLowerCase(), each);
    if (library.pageBySource.has(source)) byStem.set(pageStem(source).toLowerCase(), each);
  }
  return { folders, byLowerCase, byStem };
});

/** The output of the page, the file or the folder that is at exactly this path among the sources. */
function findExact(library: Library, path: string): string | undefined {
  const name = path.replace(/\/$/, '');
  const found = [name, `${name}.schmaltz`].find(
    (each) => library.pageBySource.has(each) || library.fileBySource.has(each),
  );
  if (found) return (library.pageBySource.get(found) ?? library.fileBySource.get(found))?.output;

  const { folders, byStem } = lookupsOf(library);
  const folder = name && `${name}/`;
  if (!folders.has(folder)) return undefined;
  const own = folder.slice(library.config.structure.root.length) + HOME;
  if (library.fileAt.has(own) || library.pageAt.get(own)?.source) return own;
  const stems = [...FOLDER_PAGES.map((stem) => folder + stem), name];
  return stems.flatMap((stem) => byStem.get(stem.toLowerCase()) ?? [])[0]?.output ?? own;
}

/** The output that a path names: as it is, in another letter case, without its extension, or with `.html` in place of that. */
export function findOutput(library: Library, path: string): string | undefined {
  const exact = findExact(library, path);
  if (exact) return exact;
  const { byLowerCase, byStem } = lookupsOf(library);
  const stem = path.replace(/(\/index)?\.html?$|\/$/i, '');
  const ofFolder = /\/index\.html?$/i.test(path) ? findExact(library, stem) : undefined;
  return byLowerCase.get(path.toLowerCase())?.output ?? ofFolder ?? byStem.get(stem.toLowerCase())?.output;
}

/**
 * Where a link leads, as a URL from the site's root. A link that is not exactly a source's path is read first as a
 * browser would read it on the page, so that a link that works as typed keeps its meaning.
 */
export function resolveLink(
  library: Library,
  { source, output }: BodyInput,
  typed: string,
): string | undefined {
  const { root } = library.config.structure;
  const slashed = typed.replace(/^[^?#]*/, (path) => path.replace(/\\|%5C/gi, '/'));
  const href = slashed.replace(/^\//, () => `/${encodePath(root)}`);
  const link = parseLocalLink(source, href);
  const exact = link && findExact(library, link.path);
  if (exact) return outputUrl(exact) + link.suffix;

  // Zola's `@/` is the content folder, which is the root or a folder above the page.
  const readings = href.startsWith('@/')
    ? ['', ...parentFolders(source)].map((folder) => parseLocalLink(folder, href.slice(2)))
    : [parseLocalLink(root + output, href), link];
  for (const reading of readings) {
    const found = reading && findOutput(library, reading.path);
    if (found) return outputUrl(found) + reading.suffix;
  }
  // A link that names no source may name a generated output. If it is relative, it is right as it stands.
  const rooted = typed.startsWith('/') ? parseLocalLink('', typed) : undefined;
  return rooted && encodePath(rooted.path) + rooted.suffix;
}

export interface NamedTarget {
  /** From the site's root. */
  url: string;
  /** The source, if the target is a page. */
  source?: string;
  /** The block, or the heading and those above it, as they were typed. */
  parts: string[];
}

const namesOf = perLibrary((library: Library) =>
  indexNames([...library.pageBySource.values(), ...library.files]),
);

const fragmentOf = (target: string): string =>
  (/#.+/s.exec(target)?.[0] ?? '').replace(/[^#=&,]+/g, encodePath);

/** Where a wikilink's `name#heading` leads. */
export function resolveName(library: Library, from: string, target: string): NamedTarget | undefined {
  const [name = '', ...typed] = target.split('#').map((each) => each.trim());
  const parts = typed.filter(Boolean);
  const found = name ? namesOf(library).find(name, from) : library.pageBySource.get(from);
  // A file's fragment, such as `#page=3`, is for the browser.
  if (!found || !('title' in found))
    return found && { url: encodePath(found.output) + fragmentOf(target), parts };
  const part = parts.at(-1);
  const fragment = part ? `#${encodePath(part.startsWith('^') ? part : slug(part))}` : '';
  return { url: outputUrl(found.output) + fragment, source: found.source, parts };
}

/** By page, the other pages whose `linkedNames` name it. */
export const backlinksOf = perLibrary((library: Library) => {
  const backlinks = new Map<Resource, Set<Page>>();
  for (const [source, page] of library.pageBySource) {
    for (const name of page.linkedNames ?? []) {
      const target = namesOf(library).find(name, source);
      if (target && target !== page) getOrAdd(backlinks, target, () => new Set()).add(page);
    }
  }
  return backlinks;
});
