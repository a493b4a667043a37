/**
 * A site's search index, as lazy outputs. Each page's words are cached, pages are gathered in groups, and each part of
 * the index takes its range of words from every group. So an edit works out one page and one group again.
 */

import { crc32 } from 'node:zlib';
import { readBrowserBundle } from '../../../common/assets.js';
import { sha256 } from '../../../common/hash.js';
import { once } from '../../../common/once.js';
import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { loadBody } from '../../site/body.js';
import { orOnUserError } from '../../site/failures.js';
import { type Library, perLibrary } from '../../site/library.js';
import { defineLibraryQuery } from '../../site/open-library.js';
import { HOME } from '../../site/page.js';
import type { BodyInput, SiteGenerator } from '../../site/reader.js';
import type { Settings } from '../../site/settings.js';
import { escapeHtml } from '../../text/escape.js';
import { outputUrl } from '../../text/urls.js';
import { SEARCH_FOLDER, type SearchManifest, type SearchPage, type SearchPart } from './format.js';
import { addPosting, mergeLines, sampleWords, writeLines } from './lines.js';
import { splitAtHeadings, weighWords } from './page-words.js';

interface SearchablePage extends BodyInput {
  title: string;
}

interface PageWords {
  text: SearchPage;
  words: string;
}

const GROUP_PAGES = 64;
const MAX_PAGE_LENGTH = 500_000;
const PAGES_PER_PART = 4;
const MAX_PARTS = 512;
const SAMPLED_GROUPS = 2;

const script = once(() => {
  const text = readBrowserBundle('search');
  return { text, output: `_lazypress/search.${sha256(text).slice(0, 12)}.js` };
});

export const SEARCH_BOX = '<div class="site-search"></div>';

/** The place for the search box, and the script that fills it. Empty if search is off. */
export const renderSearchBox = ({ hasSearch }: Settings, linkTo: (url: string) => string): string =>
  hasSearch === false
    ? ''
    : `${SEARCH_BOX}<script defer src="${escapeHtml(linkTo(script().output))}"></script>`;

export const search: SiteGenerator = {
  outputs(library) {
    const routes = new Map<string, () => Route>();
    // A folder of finished HTML has no page with a search box.
    const isFinished = library.pageBySource.size === 0 && library.fileAt.has(HOME);
    if (library.config.settings.hasSearch === false || isFinished) return routes;

    const add = (stem: string, route: () => Route): unknown =>
      routes.set(`${SEARCH_FOLDER}${stem}.json`, route);
    const groups = groupsOf(library);
    for (const [group, pages] of groups.entries())
      for (const [at, page] of pages.entries())
        add(`pages/${pageId(at, group, groups.length)}`, () => renderRoute(pageFile, page, page.source));
    for (let part = 0; part < measure(library).parts; part++)
      add(`words/${part}`, () => renderRoute(partFile, part));
    add('words/index', () => renderRoute(manifestFile, null));
    return routes.set(script().output, () => renderRoute(scriptFile, script().output));
  },
};

/** A page's group comes from its output, so a new page disturbs one group. */
const groupsOf = perLibrary(({ listed }: Library): SearchablePage[][] => {
  const length = 2 ** Math.ceil(Math.log2(Math.max(1, listed.length / GROUP_PAGES)));
  const groups = Array.from({ length }, (): SearchablePage[] => []);
  for (const { source, output, title } of listed.filter(({ leftOutOf }) => !leftOutOf?.includes('search')))
    groups[crc32(output) % length]?.push({
      source,
      output,
      title: title || (output === HOME ? 'Home' : source),
    });
  return groups;
});

const pageId = (at: number, group: number, groups: number): string => (at * groups + group).toString(36);

function measure(library: Library): { pages: number; groups: number; parts: number } {
  const pages = library.listed.length;
  const parts = Math.min(MAX_PARTS, Math.ceil(pages / PAGES_PER_PART) || 1);
  return { pages, parts, groups: groupsOf(library).length };
}

const size = defineLibraryQuery('site/search-size', (library, _: null) => measure(library));
const members = defineLibraryQuery(
  'site/search-members',
  (library, group: number) => groupsOf(library)[group] ?? [],
);

/** A page that fails or passes a limit has no words, so no search finds it. */
const pageWords = defineRule(
  'site/search-words',
  async (context, page: SearchablePage): Promise<PageWords> => {
    const body = await orOnUserError(context, loadBody(context, page), undefined);
    if (!body) return withoutWords(page);
    // The words of a huge page must not pass the limit on an output.
    const length = Math.min(MAX_PAGE_LENGTH, context.limits.outputBytes / 16);
    const text = { ...withoutWords(page).text, sections: splitAtHeadings(body.html.slice(0, length)) };
    return { text, words: weighWords(text) };
  },
);

const withoutWords = ({ title, output }: SearchablePage): PageWords => ({
  text: { title, url: outputUrl(output), sections: [] },
  words: '',
});

/** Finding a page's words may pass a limit too, which must not fail the index either. */
function loadWords(context: RenderContext, page: SearchablePage): Promise<PageWords> {
  context.renewTime();
  return orOnUserError(context, context.derive(pageWords, page), withoutWords(page));
}

function loadGroup(context: RenderContext, group: number, groups: number): Promise<string> {
  context.renewTime();
  return context.derive(groupWords, [group, groups]);
}

const groupWords = defineRule(
  'site/search-group',
  async (context, [group, groups]: [number, number]) => {
    const postings = new Map<string, string>();
    for (const [at, page] of (await context.derive(members, group)).entries()) {
      const id = pageId(at, group, groups);
      const { words } = await loadWords(context, page);
      for (const line of words ? words.split('\n') : []) {
        const space = line.lastIndexOf(' ');
        const weights = line.slice(space + 1);
        addPosting(postings, line.slice(0, space), id + weights);
      }
    }
    return writeLines(postings);
  },
  { isAggregate: true },
);

const manifest = defineRule('site/search-manifest', async (context, _: null): Promise<SearchManifest> => {
  const { pages, groups, parts } = await context.derive(size, null);
  const samples: string[][] = [];
  for (let group = 0; group < Math.min(groups, SAMPLED_GROUPS); group++)
    samples.push(sampleWords(await loadGroup(context, group, groups), parts));
  const words = samples.flat().sort();
  const boundaries = Array.from(
    { length: parts - 1 },
    (_, at) => words[Math.floor(((at + 1) * words.length) / parts)] ?? '',
  );
  return { pages, boundaries };
});

const scriptFile = defineRule('search/script', async (_context, _output: string) => script().text);

const manifestFile = defineRule('site/search-index', async (context, _: null) =>
  JSON.stringify(await context.derive(manifest, null)),
);

const pageFile = defineRule('site/search-page', async (context, page: SearchablePage) =>
  JSON.stringify((await loadWords(context, page)).text),
);

const partFile = defineRule('site/search-part', async (context, part: number) => {
  const { groups } = await context.derive(size, null);
  const { boundaries } = await context.derive(manifest, null);
  const postings = new Map<string, string>();
  // Each part begins with another group, so that the workers of an export share the groups and do not each gather all.
  for (let step = 0; step < groups; step++) {
    const lines = await loadGroup(context, (part + step) % groups, groups);
    mergeLines(postings, lines, boundaries[part - 1], boundaries[part]);
  }
  return JSON.stringify([...postings] satisfies SearchPart);
});
