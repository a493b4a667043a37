/**
 * A site's search index, as lazy outputs. Each page's words are cached, pages are gathered in groups, and each part of
 * the index takes its range of words from every group. So an edit works out one page and one group again.
 */

import { crc32 } from 'node:zlib';
import { readBrowserBundle } from '../../../common/assets.js';
import { sha256 } from '../../../common/hash.js';
import { getOrAdd, once } from '../../../common/once.js';
import { defineQuery, type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import { defineRule, type RenderContext } from '../../contract/rule.js';
import { orEmptyOnUserError } from '../../site/failures.js';
import { settingsFile } from '../../site/settings-file.js';
import { isFalse } from '../../text/data/fields.js';
import { escapeHtml } from '../../text/escape.js';
import { outputUrl } from '../../text/urls.js';
import { SEARCH_FOLDER, type SearchManifest, type SearchPage, type SearchPart } from './format.js';
import { addPosting, mergeLines, sampleWords, writeLines } from './lines.js';
import { splitAtHeadings, weighWords } from './page-words.js';

export interface SearchablePage {
  name: string;
  title: string;
  source: string;
}

/** What a dialect says about its pages. */
export interface Searchable<Catalog extends object> {
  dialect: string;
  /** Undefined if the site's pages have no search box. */
  open(context: RoutingContext): Promise<Catalog | undefined>;
  list(catalog: Catalog): SearchablePage[];
  renderBody(context: RenderContext, page: SearchablePage): Promise<string>;
}

export interface Search {
  resolve(context: RoutingContext, name: string): Promise<Route | undefined>;
  names(context: RoutingContext): Promise<string[]>;
}

const GROUP_PAGES = 64;
const MAX_PAGE_LENGTH = 500_000;
const PAGES_PER_PART = 4;
const MAX_PARTS = 512;
const SAMPLED_GROUPS = 2;

const script = once(() => {
  const text = readBrowserBundle('search');
  return { text, name: `_lazypress/search.${sha256(text).slice(0, 12)}.js` };
});

const scriptFile = defineRule('search/script', async (_context, _name: string) => script().text);

const isOff = async (context: RenderContext): Promise<boolean> =>
  isFalse((await context.derive(settingsFile, null)).values.search);

/** The place for the search box, and the script that fills it. Empty if search is off. */
export const renderSearchBox = async (
  context: RenderContext,
  linkTo: (url: string) => string,
): Promise<string> =>
  (await isOff(context))
    ? ''
    : `<div class="site-search"></div><script defer src="${escapeHtml(linkTo(script().name))}"></script>`;

/** Call it at a module's top level, since it defines rules. */
export function defineSearch<Catalog extends object>({
  dialect,
  open,
  list,
  renderBody,
}: Searchable<Catalog>): Search {
  const grouped = new WeakMap<Catalog, SearchablePage[][]>();
  const openGroups = async (context: RoutingContext): Promise<SearchablePage[][] | undefined> => {
    const catalog = (await isOff(context)) ? undefined : await open(context);
    return catalog && getOrAdd(grouped, catalog, () => groupPages(list(catalog)));
  };
  const size = defineQuery(`${dialect}/search-size`, async (context, _: null) =>
    measure((await openGroups(context)) ?? []),
  );
  const members = defineQuery(
    `${dialect}/search-members`,
    async (context, group: number) => (await openGroups(context))?.[group] ?? [],
  );

  const pageWords = defineRule(`${dialect}/search-words`, async (context, page: SearchablePage) => {
    // The words of a huge page must not pass the limit on an output, which would fail the whole index.
    const length = Math.min(MAX_PAGE_LENGTH, context.limits.outputBytes / 16);
    const sections = splitAtHeadings(
      (await orEmptyOnUserError(context, renderBody(context, page))).slice(0, length),
    );
    const text: SearchPage = { title: page.title, url: outputUrl(page.name), sections };
    return { text, words: weighWords(text) };
  });

  const groupWords = defineRule(
    `${dialect}/search-group`,
    async (context, [group, groups]: [number, number]) => {
      const postings = new Map<string, string>();
      for (const [at, page] of (await context.derive(members, group)).entries()) {
        const [id, { words }] = [(at * groups + group).toString(36), await context.derive(pageWords, page)];
        for (const line of words ? words.split('\n') : [])
          addPosting(postings, line.slice(0, -4), id + line.slice(-3));
      }
      return writeLines(postings);
    },
    { isGathering: true },
  );

  const manifest = defineRule(
    `${dialect}/search-manifest`,
    async (context, _: null): Promise<SearchManifest> => {
      const { pages, groups, parts } = await context.derive(size, null);
      const samples: string[][] = [];
      for (let group = 0; group < Math.min(groups, SAMPLED_GROUPS); group++)
        samples.push(sampleWords(await context.derive(groupWords, [group, groups]), parts));
      const words = samples.flat().sort();
      return {
        pages,
        boundaries: Array.from(
          { length: parts - 1 },
          (_, at) => words[Math.floor(((at + 1) * words.length) / parts)] ?? '',
        ),
      };
    },
  );

  const manifestFile = defineRule(`${dialect}/search-index`, async (context, _: null) =>
    JSON.stringify(await context.derive(manifest, null)),
  );
  const pageFile = defineRule(`${dialect}/search-page`, async (context, page: SearchablePage) =>
    JSON.stringify((await context.derive(pageWords, page)).text),
  );
  const partFile = defineRule(`${dialect}/search-part`, async (context, part: number) => {
    const { groups } = await context.derive(size, null);
    const { boundaries } = await context.derive(manifest, null);
    const postings = new Map<string, string>();
    // Each part begins with another group, so that the workers of an export share the groups and do not each gather all.
    for (let step = 0; step < groups; step++)
      mergeLines(
        postings,
        await context.derive(groupWords, [(part + step) % groups, groups]),
        boundaries[part - 1],
        boundaries[part],
      );
    return JSON.stringify([...postings] satisfies SearchPart);
  });

  return {
    async resolve(context, name) {
      const groups = name.startsWith('_lazypress/search') ? await openGroups(context) : undefined;
      if (!groups) return undefined;
      if (name === script().name) return renderRoute(scriptFile, name);
      if (name === `${SEARCH_FOLDER}words/index.json`) return renderRoute(manifestFile, null);
      const [, part, id] =
        /^_lazypress\/search\/(?:words\/(0|[1-9]\d*)|pages\/(0|[1-9a-z][\da-z]*))\.json$/.exec(name) ?? [];
      if (part) return Number(part) < measure(groups).parts ? renderRoute(partFile, Number(part)) : undefined;
      const number = Number.parseInt(id ?? '', 36);
      const page = groups[number % groups.length]?.[Math.floor(number / groups.length)];
      return page && renderRoute(pageFile, page, page.source);
    },

    async names(context) {
      const groups = await openGroups(context);
      if (!groups) return [];
      const pages = groups.flatMap((each, group) =>
        each.map((_, at) => `pages/${(at * groups.length + group).toString(36)}`),
      );
      const parts = Array.from({ length: measure(groups).parts }, (_, part) => `words/${part}`);
      return [
        script().name,
        ...[...pages, ...parts, 'words/index'].map((stem) => `${SEARCH_FOLDER}${stem}.json`),
      ];
    },
  };
}

/** A page's group comes from its name, so a new page disturbs one group. */
function groupPages(pages: SearchablePage[]): SearchablePage[][] {
  const length = 2 ** Math.ceil(Math.log2(Math.max(1, pages.length / GROUP_PAGES)));
  const groups = Array.from({ length }, (): SearchablePage[] => []);
  for (const { name, title, source } of pages) groups[crc32(name) % length]?.push({ name, title, source });
  return groups;
}

function measure(groups: SearchablePage[][]): { pages: number; groups: number; parts: number } {
  const pages = groups.reduce((sum, { length }) => sum + length, 0);
  return { pages, groups: groups.length, parts: Math.min(MAX_PARTS, Math.ceil(pages / PAGES_PER_PART) || 1) };
}
