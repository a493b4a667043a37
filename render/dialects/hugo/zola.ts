/** What Zola does differently from Hugo: its configuration, its addresses and what it keeps back. */

import { posix } from 'node:path';
import { warning } from '../../../common/problem.js';
import { addressToOutput } from '../../site/addresses.js';
import { HOME } from '../../site/page.js';
import type { Arranging, Described } from '../../site/reader.js';
import {
  anything,
  entries,
  fixed,
  flag,
  type Key,
  listOf,
  oneOf,
  table,
  text,
  texts,
  unsupported,
} from '../../site/schema.js';
import type { SettingsFile } from '../../site/settings-file.js';
import type { Table } from '../../text/data/data.js';
import { asList, asText, isFalse, isTrue, lowerCaseKeys, readKey } from '../../text/data/data.js';
import { readDate } from '../../text/data/dates.js';
import { asFolder, encodePath, isWebUrl, parentFolder } from '../../text/urls.js';
import { removeAccents } from './addresses.js';
import type { Extension, HugoConfig, HugoFile, HugoPage, Structure, ZolaRules, ZolaSlugs } from './model.js';
import { folderMount } from './mounts.js';
import { addImplicitSections, ContentTree, pathsAbove, placeFile } from './tree.js';

/** `2021-03-04-tea` or `2021-03-04T10:00:00Z_tea`. The groups are the date and the slug. */
const DATED_STEM = /^(\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?)(?:\s?[-_](.+))?/;
/** The Latin letters that are not a plain letter with an accent. */
const LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  þ: 'th',
  ı: 'i',
};

const strategy = oneOf('on', 'safe', 'off');

const schema = table(
  {
    base_url: text,
    title: text,
    description: text,
    default_language: text,
    languages: entries(anything),
    taxonomies: listOf(
      table({ name: text, render: flag, paginate_by: unsupported() }, 'feed lang paginate_path'),
    ),
    taxonomy_root: text,
    ignored_content: texts,
    ignored_static: texts,
    generate_sitemap: flag,
    slugify: table({ paths: strategy, taxonomies: strategy, anchors: strategy, paths_keep_dates: flag }),
    markdown: table(
      { smart_punctuation: flag, render_emoji: flag, definition_list: flag },
      `bottom_footnotes error_on_missing_highlight external_links_class external_links_external external_links_no_follow
      external_links_no_referrer external_links_target_blank extra_syntaxes_and_themes github_alerts highlight_code
      highlight_theme highlight_themes_css highlighting insert_anchor_links lazy_async_image`,
    ),
    compile_sass: fixed(false, 'is not used, so the style sheets in sass/ are missing'),
    feed_filenames: texts,
  },
  `author build_search_index exclude_paginated_pages_in_sitemap extra feed_limit generate_feed generate_feeds
  generate_robots_txt hard_link_static highlight_code highlight_theme link_checker minify_html mode output_dir
  preserve_dotfiles_in_output search theme translations`,
);

export function readZolaConfig(written: Table, root: Key, shared: SettingsFile): HugoConfig {
  const values = schema(written, root);
  const { slugify, markdown } = values;
  const { timeZone } = shared.settings;
  const defaultLanguage = values.default_language?.toLowerCase() ?? 'en';
  const leaving = (globs: string[]): string[] => globs.map((glob) => `! ${glob}`);
  for (const name of values.feed_filenames.filter((each) => !/^(atom|rss|index)\.xml$/.test(each)))
    root
      .below('feed_filenames')
      .warn(`the feed ${name} is not made; the site has atom.xml, rss.xml and feed.json`);

  const extensions: Extension[] = ['footnote', 'strikethrough', 'table', 'taskList'];
  if (markdown.smart_punctuation) extensions.push('typographer');
  if (markdown.render_emoji) extensions.push('emoji');
  if (markdown.definition_list) extensions.push('definitionList');
  return {
    settings: {
      title: values.title,
      description: values.description,
      baseUrl: values.base_url,
      language: values.default_language,
      timeZone,
      hasSitemap: values.generate_sitemap,
    },
    structure: {
      root: 'content/',
      timeZone,
      mounts: [
        { ...folderMount('content'), files: leaving(values.ignored_content) },
        { ...folderMount('static'), files: leaving(values.ignored_static), isStatic: true },
      ],
      ignored: [],
      languages: {
        ...Object.fromEntries(values.languages.map(([code]) => [code, `${code}/`])),
        [defaultLanguage]: '',
      },
      defaultLanguage,
      taxonomies: values.taxonomies.flatMap(({ name, render }) => (name && render !== false ? name : [])),
      zola: {
        paths: slugify.paths ?? 'on',
        taxonomies: slugify.taxonomies ?? 'on',
        keepsDates: slugify.paths_keep_dates,
        taxonomyRoot: asFolder(values.taxonomy_root ?? ''),
      },
    },
    markup: { ids: (slugify.anchors ?? 'on') === 'on' ? 'zola' : 'zola-safe', extensions },
  };
}

/** Zola also spells other scripts in Latin letters. Those stay as they are here, and `completeZolaSite` warns of them. */
export function zolaSlug(name: string, strategy: ZolaSlugs): string {
  if (strategy === 'off') return name;
  if (strategy === 'safe') return name.replace(/[ .]+$|[<>:"/\\|?*]/g, '');
  const latin = removeAccents(name.toLowerCase()).replace(/[^\0-~]/g, (letter) => LETTERS[letter] ?? letter);
  return latin.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
}

export function completeZolaSite(
  described: Required<Described<HugoPage>>,
  { config, report }: Arranging<HugoConfig>,
): Required<Described<HugoPage>> {
  const { structure } = config;
  const tree = new ContentTree(described.pages);
  // Zola skips a whole folder, in every language, if any of its sections is a draft. One that cannot be read may be.
  const skipped = new Set(
    described.pages
      .filter((page) => page.kind !== 'page' && (isTrue(page.params?.draft) || page.error))
      .map(({ path }) => path),
  );
  const isSkipped = ({ path, error }: HugoPage): boolean =>
    [...pathsAbove(path), ...(error ? [] : [path])].some((each) => skipped.has(each));
  const pages = addImplicitSections(described.pages, tree, structure)
    .map((page) => finish(page, tree, structure))
    .map((page) => (isSkipped(page) ? { ...page, isWithheld: true } : page));
  const foreign = pages.find(
    ({ kind, output, statesAddress }) =>
      kind === 'page' && !statesAddress && /[^\0-~][^/]*\/index\.html$/.test(output),
  );
  if (foreign && structure.zola?.paths === 'on' && !foreign.isWithheld)
    report(
      warning('Zola would spell this name in Latin letters; give such pages a slug to keep their addresses', {
        path: foreign.source,
      }),
    );

  const finished = new ContentTree(pages);
  const files = described.files.flatMap((file: HugoFile) => {
    if (file.path === undefined) return file;
    // Zola copies all that is below a page's own folder, and only what is right in a section's.
    const owner = finished.findOwner(file.path, structure.defaultLanguage);
    const isCopied =
      owner?.isBundle ||
      (owner?.source && owner.kind !== 'page' && asFolder(owner.path) === parentFolder(file.path));
    return owner && isCopied ? placeFile(file, owner) : [];
  });
  return { pages: pages.map((page) => ({ ...page, isBundle: false })), files };
}

function finish(
  page: HugoPage,
  tree: ContentTree,
  { zola, languages, taxonomies, timeZone = 'UTC' }: Structure,
): HugoPage {
  const { paths, keepsDates } = zola as ZolaRules;
  const { kind, path } = page;
  const values = lowerCaseKeys(page.params);
  const branches = [...tree.above(page), page].filter((each) => each.kind !== 'page');
  const [, day, undated] = DATED_STEM.exec(posix.basename(path)) ?? [];
  const slug = zolaSlug(asText(values.slug) ?? ((!keepsDates && undated) || posix.basename(path)), paths);
  const usual = encodePath(
    `${languages[page.language]}${kind === 'page' ? parentFolder(path) + slug : path}/${HOME}`,
  );
  const stated = asText(values.path);
  const target = asText(values.redirect_to);

  const isUnsearchable = [page, ...branches.slice(-1)].some((each) => isFalse(each.params?.in_search_index));
  return {
    ...page,
    output: (stated && addressToOutput(`${stated}/${HOME}`)) || (addressToOutput(usual) ?? `${path}/${HOME}`),
    statesAddress: stated !== undefined,
    sections: branches.map((each) => each.path).filter(Boolean),
    published:
      kind === 'page' ? (page.published ?? (day ? readDate(day, timeZone, () => {}) : undefined)) : undefined,
    weight: Number(asText(values.weight)) || undefined,
    isWithheld: isTrue(values.draft) || isFalse(values.render),
    leftOutOf: isUnsearchable ? ['search'] : [],
    redirectTo: target && (isWebUrl(target) ? target : `/${encodePath(asFolder(target))}`),
    aliases: asList(values.aliases).flatMap((alias) => addressToOutput(alias) ?? []),
    terms: Object.fromEntries(taxonomies.map((name) => [name, asList(readKey(values.taxonomies, name))])),
  };
}
