/** Wraps a page in the built-in theme, or in the site's header and footer. */

import { posix } from 'node:path';
import { readAsset } from '../../../common/assets.js';
import type { RenderContext } from '../../contract/rule.js';
import { improvePictures } from '../../generators/pictures/pictures.js';
import { renderSearchBox } from '../../generators/search/search.js';
import { linkerFrom } from '../../site/links.js';
import { loadSharedSettings } from '../../site/settings-file.js';
import { escapeHtml } from '../../text/escape.js';
import { readText } from '../../text/source-text.js';
import type { Heading } from '../../text/toc.js';
import { renderHeadingList } from '../../text/toc.js';
import { encodePath, parentFolder, pathToRoot } from '../../text/urls.js';
import { fillTemplate, readStyles } from '../../theme/assets.js';
import { linkToFile } from '../../theme/frame.js';
import { languageFields } from '../../theme/language.js';
import { FILES_PAGE, rawName } from './addresses.js';
import type { Annotated } from './annotate.js';
import { literateSettings } from './config.js';

const THEME = readAsset(import.meta.url, 'theme.html');
const SECTIONS = readAsset(import.meta.url, 'sections.html');
const FILES = readAsset(import.meta.url, 'files.html');
export const styles = readStyles(import.meta.url, '../../theme/reading.css', 'theme.css');
/** A placeholder for the content, at which the theme is split into a header and a footer. */
const CONTENT_PLACEHOLDER = '\0';

export interface PageModel {
  /** Absent for a document that is rendered on its own. */
  output?: string;
  /** What the page shows: a file, or a folder with its slash. */
  path: string;
  /** The file to offer raw. */
  source?: string;
  hasFeed?: boolean;
  layout: string;
  content: string;
  headings: Heading[];
}

export const numbered = ({ sections }: Annotated): object[] =>
  sections.map(({ docs, code }, index) => ({
    docs,
    code,
    num: index + 1,
    section_id: index + 1,
    'docs?': docs !== '',
    'code?': code !== '',
    'header?': /^<h\d/.test(docs),
  }));

export const renderSections = (annotated: Annotated): string =>
  fillTemplate(SECTIONS, { sections: numbered(annotated) });
export const renderFilesPage = (tree: string): string => fillTemplate(FILES, { styles, tree });

export async function applyTheme(context: RenderContext, model: PageModel): Promise<string> {
  const options = await context.derive(literateSettings, null);
  const { output, path, source, headings } = model;
  const settings = await loadSharedSettings(context);
  const siteTitle = options.title ?? settings.title;
  const here = posix.basename(path) || (siteTitle ?? 'Source');
  const linkTo = linkerFrom({ output: output ?? '' });
  const to = (target: string | undefined): string | undefined =>
    output && target !== undefined ? linkTo(encodePath(target)) : undefined;
  const steps = path.replace(/\/$/, '').split('/').slice(0, -1);
  const trail = steps.map((label, index) => ({ label, href: to(`${steps.slice(0, index + 1).join('/')}/`) }));

  const frame = fillTemplate(THEME, {
    ...model,
    ...languageFields(settings.language),
    windowTitle: path && siteTitle ? `${path} · ${siteTitle}` : path || here,
    description: settings.description,
    accent: settings.accent,
    logo: settings.logo && linkToFile({ linkTo }, settings.logo),
    feed: model.hasFeed && context.baseUrl(settings.baseUrl) && to('rss.xml'),
    styles,
    css: to(options.files.css),
    trail: output && path ? [{ label: siteTitle ?? 'Source', href: to('') }, ...trail] : [],
    here,
    contents: headings.length > 0 && renderHeadingList(headings),
    filesPage: to(parentFolder(path) + FILES_PAGE),
    search: output && renderSearchBox(settings, linkTo),
    raw: to(source && rawName(source)),
    content: CONTENT_PLACEHOLDER,
  });

  const variables = new Map([
    ['TITLE', escapeHtml(options.title ?? here)],
    ['ROOT', pathToRoot(output ?? '')],
    ['STYLES', styles],
  ]);
  const own = async (file?: string): Promise<string | undefined> =>
    file &&
    (await readText(context, file))?.replace(/@@(\w*)@@/g, (_, key: string) => variables.get(key) ?? '');
  const cut = frame.lastIndexOf(CONTENT_PLACEHOLDER);
  return (
    ((await own(options.files.header)) ?? frame.slice(0, cut)) +
    (output ? await improvePictures(context, model.content, output) : model.content) +
    ((await own(options.files.footer)) ?? frame.slice(cut + 1))
  );
}
