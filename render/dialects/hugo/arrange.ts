/** The listings of a site's sections and terms, and its sidebar. */

import { posix } from 'node:path';
import { getOrAdd } from '../../../common/once.js';
import { listInParts } from '../../generators/pagination.js';
import type { Taxonomies } from '../../generators/terms.js';
import { groupByTerm, termFolder } from '../../generators/terms.js';
import { addressToOutput } from '../../site/addresses.js';
import type { FolderNode } from '../../site/folders.js';
import { arrangeByFolder } from '../../site/folders.js';
import type { Arrangement, Listing } from '../../site/library.js';
import type { NavNode } from '../../site/navigation.js';
import type { PageLink } from '../../site/page.js';
import { byWeight, HOME, newestFirst } from '../../site/page.js';
import type { Arranging } from '../../site/reader.js';
import { asFolder, encodePath } from '../../text/urls.js';
import { findOutput } from './addresses.js';
import { findPlace, titleFromName } from './describe.js';
import type { HugoConfig, HugoPage, Structure } from './model.js';
import { findMount } from './mounts.js';
import { ContentTree } from './tree.js';
import { zolaSlug } from './zola.js';

const HOME_POSTS = 20;

/** Hugo's order: by weight, then the newest, then by title. */
const compare = (a: PageLink, b: PageLink): number => byWeight(a, b) || newestFirst(a, b);

const isBranch = ({ kind }: HugoPage): boolean => kind === 'home' || kind === 'section';

export function arrange(pages: HugoPage[], { config, paths }: Arranging<HugoConfig>): Arrangement<HugoPage> {
  const { structure } = config;
  const shown = pages.filter((page) => page.isLocal || !page.leftOutOf?.includes('listings'));
  const content = withoutEmptySections(shown.filter((page) => page.kind === 'page' || isBranch(page)));
  const { terms, listings, navigation, redirects } = arrangeTerms(
    withoutHiddenTerms(pages, paths, structure),
    structure,
  );
  return {
    pages,
    terms,
    redirects,
    listings: [...listSections(pages.filter(isBranch), content), ...listings],
    navigation: () => [...buildNavigation(content, structure), ...navigation],
  };
}

/** A section that has no file, and whose pages are all kept back, has its address but is listed nowhere. */
function withoutEmptySections(pages: HugoPage[]): HugoPage[] {
  const inUse = new Set(
    pages.flatMap(({ source, language, sections = [] }) => (source ? `${language} ${sections[0]}` : [])),
  );
  return pages.filter(
    ({ source, kind, language, path }) => source || kind === 'home' || inUse.has(`${language} ${path}`),
  );
}

/** Each section lists the pages and the sections that are nearest to it. */
function listSections(sections: HugoPage[], content: HugoPage[]): Listing[] {
  const tree = new ContentTree(sections);
  const members = new Map<HugoPage | undefined, HugoPage[]>();
  for (const page of content) getOrAdd(members, tree.above(page).at(-1), () => []).push(page);

  return sections.flatMap((section) => {
    const own = members.get(section) ?? [];
    // A home page with no post of its own lists the newest of the whole site.
    const listsPosts = section.kind === 'home' && !own.some(({ published }) => published);
    const posts = listsPosts
      ? content.filter((page) => page.published && !page.isLocal && page.language === section.language)
      : [];
    if (posts.length > 0) return listInParts(section, posts.sort(newestFirst).slice(0, HOME_POSTS));
    return own.length > 0 || !section.source ? listInParts(section, own, compare) : [];
  });
}

function buildNavigation(content: HugoPage[], { languages }: Structure): NavNode[] {
  const toLink = ({ path, title, page }: FolderNode): PageLink => ({ ...page, output: path, title });
  const root = arrangeByFolder(content, {
    pathOf(page) {
      const { language, path } = page as HugoPage;
      return languages[language] + (isBranch(page as HugoPage) ? asFolder(path) : path);
    },
    folderTitle: titleFromName,
    compare: (a, b) => compare(toLink(a), toLink(b)),
  });
  // A language's home page may have no title.
  for (const node of root.children ?? []) node.title ||= titleFromName(posix.basename(node.path));
  return [...(root.page ? [{ title: 'Home', page: root.page }] : []), ...(root.children ?? [])];
}

/** A term whose own page is kept back has no listing either. */
function withoutHiddenTerms(pages: HugoPage[], paths: string[], structure: Structure): HugoPage[] {
  const published = new Set(pages.map(({ source }) => source));
  const hidden = new Set<string>();
  for (const source of paths.filter((path) => !published.has(path) && /\/_index\./i.test(path))) {
    const place = findPlace(findMount(source, structure)?.path ?? '', undefined, structure);
    if (place.kind === 'term') hidden.add(termKey(place.path));
  }
  if (hidden.size === 0) return pages;
  return pages.map((page) => {
    const terms = Object.entries(page.terms ?? {}).map(([taxonomy, titles]) => [
      taxonomy,
      titles.filter((title) => !hidden.has(termKey(`${taxonomy}/${title}`))),
    ]);
    return { ...page, terms: Object.fromEntries(terms) };
  });
}

/** A term's listing and feeds are in a folder. Where Hugo has the term at `a.html`, that address leads to the folder. */
function arrangeTerms(pages: HugoPage[], structure: Structure): Taxonomies & Pick<Arrangement, 'redirects'> {
  const { zola, defaultLanguage: language } = structure;
  const ownPages = new Map(
    pages.filter(({ kind }) => kind === 'term').map((page) => [termKey(page.path), page]),
  );
  const redirects = new Map<string, string>();

  const grouped = groupByTerm(pages, (taxonomy, title) => {
    const path = `${taxonomy}/${title}`;
    const output = zola
      ? addressToOutput(
          encodePath(
            `${zola.taxonomyRoot}${zolaSlug(taxonomy, zola.taxonomies)}/${zolaSlug(title, zola.taxonomies)}/`,
          ),
        )
      : (ownPages.get(termKey(path))?.output ??
        findOutput(
          { kind: 'term', path, language, title, sections: [{ path: taxonomy, name: taxonomy }] },
          structure,
        ));
    if (!output || output === `${taxonomy}/${HOME}`) return termFolder(taxonomy, title);
    const folder = output.replace(/(\/index)?\.html$/, '/');
    if (output !== folder + HOME) redirects.set(output, `/${encodePath(folder)}`);
    return folder;
  });
  for (const [taxonomy, bySpelling] of grouped.terms)
    for (const [spelling, term] of bySpelling)
      term.title = ownPages.get(termKey(`${taxonomy}/${spelling}`))?.title ?? term.title;
  return { ...grouped, redirects };
}

const termKey = (path: string): string => path.toLowerCase().replaceAll(' ', '-');
