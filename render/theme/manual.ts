/** The theme's layout for documentation: a sidebar, the page, and its contents. */

import { readAsset } from '../../common/assets.js';
import { sha256 } from '../../common/hash.js';
import { once } from '../../common/once.js';
import { renderRoute } from '../contract/dialect.js';
import { defineRule } from '../contract/rule.js';
import { feeds } from '../generators/feeds/feeds.js';
import { pictures } from '../generators/pictures/pictures.js';
import { renderSearchBox, search } from '../generators/search/search.js';
import { sitemap } from '../generators/sitemap.js';
import type { SidebarItem } from '../site/navigation.js';
import { NOT_FOUND } from '../site/page.js';
import type { Reader, SiteGenerator } from '../site/reader.js';
import type { Script } from '../site/settings.js';
import { findTitleHeading, promoteHeading, type TitleHeading } from '../text/title-heading.js';
import { renderHeadingList } from '../text/toc.js';
import { encodePath, isAbsoluteUrl, outputUrl, withoutExtension } from '../text/urls.js';
import { fillTemplate, readStyles } from './assets.js';
import { renderByline } from './dates.js';
import { linkToFile, openFrame } from './frame.js';
import { renderHead } from './head.js';
import { languageFields } from './language.js';
import { renderEntries, renderTerms } from './lists.js';
import { describeInput, type PageInput } from './page-input.js';
import { renderSidebar } from './sidebar.js';

const TEMPLATE = readAsset(import.meta.url, 'manual.html');
const PART_LABELS = { previous: 'Previous page', next: 'Next page' };

/** The style sheet and the script, by output. An output's name has its file's hash, so browsers may keep it for good. */
const themeFiles = once(() => {
  const css = readStyles(import.meta.url, 'reading.css', 'sidebar.css', 'manual.css', 'manual-narrow.css');
  const script = readAsset(import.meta.url, 'manual-script.js').replace(/^export \{\};$|^\/\/\/.*/gm, '');
  const files = Object.entries({ css, js: `{${script}}\n` });
  return new Map(
    files.map(([type, text]) => [`_lazypress/theme.${sha256(text).slice(0, 12)}.${type}`, text]),
  );
});

const themeFile = defineRule(
  'theme/file',
  async (_context, output: string) => themeFiles().get(output) ?? '',
);

const themeAssets: SiteGenerator = {
  outputs: () =>
    new Map(Array.from(themeFiles().keys(), (output) => [output, () => renderRoute(themeFile, output)])),
};

/** The parts of a reader that show its pages in this layout. `rssAliases` are as for `feeds`. */
export const manualLayout = (
  ...rssAliases: string[]
): Pick<Reader, 'route' | 'notFoundPage' | 'generators'> => ({
  notFoundPage: { output: NOT_FOUND, title: 'Page not found' },
  generators: [themeAssets, search, pictures, sitemap, feeds(...rssAliases)],

  route(page, library, root) {
    // A page that is shown at two addresses, as a book's first chapter is, has one place in the navigation.
    const { output } = library.pageBySource.get(page.source ?? '') ?? page;
    const first = library.listingAt.get(output)?.first ?? output;
    const position = library.navigation().locate(first);
    // What follows a section in the navigation is its first entry, which a later part of its listing has passed.
    if (first !== output) position.next = undefined;
    const input = { ...position, ...describeInput(page, library, PART_LABELS, root) };
    const editPath = page.source?.slice(library.config.structure.root.length);
    return renderRoute(manualPage, { ...input, editPath }, page.source);
  },
});

const manualPage = defineRule('site/page', async (context, input: PageInput & { editPath?: string }) => {
  const frame = await openFrame(context, input);
  const { page, settings, body, sidebar = [], trail = [], linkTo } = frame;
  const siteTitle = settings.title ?? 'Home';
  const title = page.title || siteTitle;
  const step = (item?: SidebarItem): object | undefined =>
    item && {
      title: item.title,
      href: item.url !== undefined && (isAbsoluteUrl(item.url) ? item.url : linkTo(item.url)),
    };

  const heading = findTitleHeading(body.html);
  const hasOwnTitle = heading?.level === 1 || heading?.text === title;
  const headings = body.headings.filter(({ level }) => level <= 3);
  const contents = headings.slice(hasOwnTitle && headings[0]?.text === heading?.text ? 1 : 0);
  const [style = '', script = ''] = themeFiles().keys();
  const { editPath } = input;

  return fillTemplate(TEMPLATE, {
    ...languageFields(settings.language),
    siteTitle,
    windowTitle: title === siteTitle ? title : `${title} · ${siteTitle}`,
    head: renderHead({
      ...frame,
      page: { ...page, title, description: page.description ?? settings.description },
    }),
    home: linkTo(''),
    logo: settings.logo && linkToFile(frame, settings.logo),
    accent: settings.accent,
    styles: [style, ...(settings.styles ?? [])].map((path) => linkToFile(frame, path)),
    scripts: [{ path: script }, ...(settings.scripts ?? [])].map(({ path, type }: Script) => ({
      src: linkToFile(frame, path),
      type,
    })),
    search: renderSearchBox(settings, linkTo),
    repository: settings.repositoryUrl,
    sidebar: renderSidebar(sidebar, linkTo),
    trail: trail.length > 0 && { steps: trail.map(step) },
    byline: page.published && renderByline(page, settings),
    heading: !hasOwnTitle && title,
    content: finishHtml(body.html, hasOwnTitle ? heading : undefined),
    contents: contents.length > 1 && renderHeadingList(contents),
    terms: renderTerms(frame),
    entries: renderEntries(frame),
    backlinks: frame.backlinks && {
      items: frame.backlinks.map(({ title, output }) => step({ title, url: outputUrl(output) })),
    },
    edit:
      editPath &&
      settings.editUrl?.replace(/\{path(_noext)?\}/g, (_, isBare) =>
        encodePath(isBare ? withoutExtension(editPath) : editPath),
      ),
    previous: step(frame.previous),
    next: step(frame.next),
  });
});

/** A heading below the title that has an id: its start and its text, its level, its id, and its end tag. */
const SECTION_HEADING = /(<h([2-6])\b[^<>]*? id="([^"]+)"[^<>]*>.{0,4000}?)(<\/h\2>)/gs;

/** Makes the title the page's `h1`, gives headings their anchors, and lets the keyboard reach whatever may scroll. */
function finishHtml(html: string, title: TitleHeading | undefined): string {
  return (title ? promoteHeading(html, title) : html)
    .replace(SECTION_HEADING, '$1<a class="anchor" href="#$3" aria-label="Link to this section"></a>$4')
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">')
    .replaceAll('<input type="checkbox" disabled>', '<input type="checkbox" disabled aria-label="Not done">')
    .replaceAll(
      '<input type="checkbox" disabled checked>',
      '<input type="checkbox" disabled checked aria-label="Done">',
    );
}
