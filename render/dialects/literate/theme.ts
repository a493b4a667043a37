/** Wraps a page in the built-in theme, or in the site's header and footer. */

import { posix } from 'node:path';
import { readAsset } from '../../../common/assets.js';
import type { RenderContext } from '../../contract/rule.js';
import { definePictures } from '../../generators/pictures/pictures.js';
import { renderSearchBox } from '../../generators/search/search.js';
import { settingsFile } from '../../site/settings-file.js';
import { escapeHtml } from '../../text/escape.js';
import { readText } from '../../text/source-text.js';
import type { Heading } from '../../text/toc.js';
import { renderHeadingList } from '../../text/toc.js';
import { encodePath, parentFolder, pathToRoot, relativeUrl } from '../../text/urls.js';
import { fillTemplate, readStyles } from '../../theme/assets.js';
import { languageFields } from '../../theme/language.js';
import { staticFile } from '../classic/static-files.js';
import { FILES_PAGE, rawName } from './addresses.js';
import type { Annotated } from './annotate.js';
import { loadCatalog } from './catalog.js';
import type { LiterateSettings } from './settings.js';

const [THEME, SECTIONS, FILES] = ['theme.html', 'sections.html', 'files.html'].map((name) =>
  readAsset(import.meta.url, name),
) as [string, string, string];
export const styles = readStyles(import.meta.url, '../../theme/reading.css', 'theme.css');
/** A placeholder for the content, at which the theme is split into a header and a footer. */
const CONTENT_PLACEHOLDER = '\0';

export const pictures = definePictures('literate', async (context, name) =>
  (await loadCatalog(context)).images.has(name) ? staticFile(context, name) : undefined,
);

export interface PageModel {
  /** The output name. Absent for a document that is rendered on its own. */
  name?: string;
  /** What the page shows: a file, or a folder with its slash. */
  path: string;
  /** The file to offer raw. */
  source?: string;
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

export async function applyTheme(
  context: RenderContext,
  model: PageModel,
  options: LiterateSettings,
): Promise<string> {
  const { name, path, source, headings } = model;
  const settings = await context.derive(settingsFile, null);
  const siteTitle = options.title ?? settings.title;
  const here = posix.basename(path) || (siteTitle ?? 'Source');
  const to = (output: string | undefined): string | undefined =>
    name && output !== undefined ? relativeUrl(name, encodePath(output)) : undefined;
  const steps = path.replace(/\/$/, '').split('/').slice(0, -1);
  const trail = steps.map((label, index) => ({ label, href: to(`${steps.slice(0, index + 1).join('/')}/`) }));

  const frame = fillTemplate(THEME, {
    ...model,
    ...languageFields(settings.language),
    windowTitle: path && siteTitle ? `${path} · ${siteTitle}` : path || here,
    styles,
    css: to(options.files.css),
    trail: name && path ? [{ label: siteTitle ?? 'Source', href: to('') }, ...trail] : [],
    here,
    contents: headings.length > 0 && renderHeadingList(headings),
    filesPage: to(parentFolder(path) + FILES_PAGE),
    search: name && (await renderSearchBox(context, (url) => relativeUrl(name, url))),
    raw: to(source && rawName(source)),
    content: CONTENT_PLACEHOLDER,
  });

  const variables = new Map([
    ['TITLE', escapeHtml(options.title ?? here)],
    ['ROOT', pathToRoot(name ?? '')],
    ['STYLES', styles],
  ]);
  const own = async (file?: string): Promise<string | undefined> =>
    file &&
    (await readText(context, file))?.replace(/@@(\w*)@@/g, (_, key: string) => variables.get(key) ?? '');
  const cut = frame.lastIndexOf(CONTENT_PLACEHOLDER);
  return (
    ((await own(options.files.header)) ?? frame.slice(0, cut)) +
    (name ? await pictures.improve(context, model.content, name) : model.content) +
    ((await own(options.files.footer)) ?? frame.slice(cut + 1))
  );
}
