/** The theme around a page's body. */

import { readAsset } from '../../../../common/assets.js';
import { sha256 } from '../../../../common/hash.js';
import { once } from '../../../../common/once.js';
import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import type { Pictures } from '../../../generators/pictures/pictures.js';
import { renderSearchBox } from '../../../generators/search/search.js';
import type { SidebarItem, Whereabouts } from '../../../site/navigation.js';
import { settingsFile } from '../../../site/settings-file.js';
import { asText } from '../../../text/data/fields.js';
import type { TitleHeading } from '../../../text/title-heading.js';
import { findTitleHeading, promoteHeading } from '../../../text/title-heading.js';
import { renderHeadingList } from '../../../text/toc.js';
import { encodePath, outputUrl, relativeUrl } from '../../../text/urls.js';
import { fillTemplate, readStyles } from '../../../theme/assets.js';
import { formatDay } from '../../../theme/dates.js';
import { languageFields } from '../../../theme/language.js';
import { renderSidebar } from '../../../theme/sidebar.js';
import type { BodyRule, LinkedBody } from './body.js';
import { fillBody } from './body.js';
import type { ManualPage, ManualSettings } from './model.js';
import { termName } from './terms.js';

export type FrameEntry = Pick<ManualPage, 'name' | 'title' | 'created' | 'createdOffset'>;

/** Everything that a page takes from the rest of its site. */
export interface FrameInput extends FrameEntry, Pick<ManualPage, 'description' | 'terms'>, Whereabouts {
  body?: LinkedBody;
  entries?: FrameEntry[];
  backlinks: FrameEntry[];
  hasFeed: boolean;
  /** The relative path to the site's root, for the 404 page, which is served at other addresses. */
  root?: string;
}

const TEMPLATE = readAsset(import.meta.url, '../../../theme/manual.html');
const COLOUR = /^(#[\da-f]{3,8}|[a-z]{3,20})$/i;

/** The theme's style sheet and script, by output name. A name has its file's hash, so browsers may keep it for good. */
export const THEME_FILES = once(() => {
  const files = {
    css: readStyles(
      import.meta.url,
      '../../../theme/reading.css',
      '../../../theme/sidebar.css',
      '../../../theme/manual.css',
      '../../../theme/manual-narrow.css',
    ),
    js: readAsset(import.meta.url, '../../../theme/manual-script.js')
      .replace(/^export \{\};$|^\/\/\/.*/gm, '')
      .replace(/.*/s, '{$&}\n'),
  };
  return new Map(
    Object.entries(files).map(([type, text]) => [
      `_lazypress/theme.${sha256(text).slice(0, 12)}.${type}`,
      text,
    ]),
  );
});

export const themeFile = defineRule(
  'manual/theme-file',
  async (_context, name: string) => THEME_FILES().get(name) ?? '',
);

export async function renderFrame(
  context: RenderContext,
  settings: ManualSettings,
  bodyRule: BodyRule,
  pictures: Pictures,
  input: FrameInput,
): Promise<string> {
  const { name, body, root } = input;
  const shared = await context.derive(settingsFile, null);
  const siteTitle = settings.title ?? 'Home';
  const title = input.title || siteTitle;
  const linkTo = (url: string): string =>
    /^(\w+:|\/\/)/.test(url) ? url : root === undefined ? relativeUrl(name, url) : `${root}/${url}`;
  const fileLink = (path: string): string =>
    linkTo(/^(\w+:|\/\/)/.test(path) ? path : encodePath(path.replace(/^\.?\//, '')));
  const date = ({ created, createdOffset }: FrameEntry): object | false =>
    created !== undefined && {
      iso: new Date(created).toISOString(),
      day: formatDay(created, createdOffset, { ...shared, language: settings.language }),
    };
  const list = (entries: FrameEntry[] = []): object | false =>
    entries.length > 0 && {
      items: entries.map((entry) => ({
        title: entry.title,
        href: linkTo(outputUrl(entry.name)),
        date: date(entry),
      })),
    };
  const step = (item?: SidebarItem): object | undefined =>
    item && { title: item.title, href: item.url !== undefined && linkTo(item.url) };

  const filled = body ? await fillBody(context, bodyRule, body, linkTo) : '';
  const html = root === undefined ? await pictures.improve(context, filled, name) : filled;
  const heading = findTitleHeading(html);
  const headings = body
    ? (await context.derive(bodyRule, { source: body.source })).headings.filter(({ level }) => level <= 3)
    : [];
  const listed = headings.slice(headings[0]?.text === heading?.text ? 1 : 0);
  const hasOwnTitle = heading?.level === 1 || heading?.text === title;
  const [style = '', script = ''] = THEME_FILES().keys();
  const base = root === undefined ? context.baseUrl(settings.baseUrl) : undefined;
  const accent = asText(shared.values.accent);

  return fillTemplate(TEMPLATE, {
    ...languageFields(settings.language),
    siteTitle,
    windowTitle: title === siteTitle ? title : `${title} · ${siteTitle}`,
    description: input.description ?? settings.description,
    canonical: base && base + outputUrl(name),
    feed: base && input.hasFeed && linkTo('rss.xml'),
    home: linkTo(''),
    logo: settings.logo && fileLink(settings.logo),
    accent: accent && COLOUR.test(accent) && accent,
    styles: [style, ...(settings.styles ?? [])].map(fileLink),
    scripts: [script, ...(settings.scripts ?? [])].map(fileLink),
    search: await renderSearchBox(context, linkTo),
    repository: settings.repositoryUrl,
    sidebar: renderSidebar(input.sidebar, linkTo),
    trail: input.trail.length > 0 && { steps: input.trail.map(step) },
    date: date(input),
    heading: !hasOwnTitle && title,
    content: finishHtml(html, hasOwnTitle ? heading : undefined),
    contents: listed.length > 1 && renderHeadingList(listed),
    terms: input.terms?.length && {
      items: input.terms.map(([taxonomy, term]) => ({
        term,
        href: linkTo(outputUrl(termName(taxonomy, term))),
      })),
    },
    entries: list(input.entries),
    backlinks: list(input.backlinks),
    edit:
      body && settings.editUrl?.replace('{path}', () => encodePath(body.source.slice(settings.root.length))),
    previous: step(input.previous),
    next: step(input.next),
  });
}

/** Makes the title the page's `h1`, gives headings their anchors, and lets the keyboard reach whatever may scroll. */
function finishHtml(html: string, title: TitleHeading | undefined): string {
  return (title ? promoteHeading(html, title) : html)
    .replace(
      /(<h([2-6])\b[^<>]*? id="([^"]+)"[^<>]*>.{0,4000}?)(<\/h\2>)/gs,
      '$1<a class="anchor" href="#$3" aria-label="Link to this section"></a>$4',
    )
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">')
    .replace(
      /<input type="checkbox" disabled( checked)?>/g,
      (_, checked = '') =>
        `<input type="checkbox" disabled${checked} aria-label="${checked ? 'Done' : 'Not done'}">`,
    );
}
