/** Lays a page out: in the built-in theme, between a header and a footer, or by the site's own template. */
import { posix } from 'node:path';
import Mustache from 'mustache';
import { Problem, type Site } from '../../engine/dialect.js';
import { fillTemplate, readAsset, readStyles } from '../../markup/assets.js';
import { contentsList } from '../../markup/contents.js';
import { escapeHtml } from '../../markup/escape.js';
import type { Heading } from '../../markup/markup.js';
import { lineCounter, readText } from '../../markup/text.js';
import { encodePath, folderOf, linkFrom, rootOf } from '../../markup/urls.js';
import { settingsFile } from '../settings-file.js';
import type { Annotated } from './annotate.js';
import { FILES_PAGE, pageOf, rawOf } from './names.js';
import type { Options } from './options.js';

const [THEME, SECTIONS, FILES] = ['theme.html', 'sections.html', 'files.html'].map((name) =>
  readAsset(import.meta.url, name),
) as [string, string, string];
const styles = readStyles(import.meta.url, '../reading.css', 'theme.css');
/** Stands for the content while the frame around it is made. */
const HOLE = '\0';

export interface Sheet {
  /** The output. Absent for a document that has no site around it. */
  name?: string;
  /** What the page shows: a file, or a folder with its slash. */
  path: string;
  /** The file to offer raw. */
  source?: string;
  layout: string;
  content: string;
  headings: Heading[];
}

const numbered = ({ sections }: Annotated): object[] =>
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

export async function applyTheme(site: Site, sheet: Sheet, options: Options): Promise<string> {
  const { name, path, source, headings } = sheet;
  const settings = await site.derive(settingsFile, null);
  const siteTitle = options.title ?? settings.title;
  const here = posix.basename(path) || (siteTitle ?? 'Source');
  const to = (output: string | undefined): string | undefined =>
    name && output !== undefined ? linkFrom(name, encodePath(output)) : undefined;
  const steps = path.replace(/\/$/, '').split('/').slice(0, -1);
  const trail = steps.map((label, index) => ({ label, href: to(`${steps.slice(0, index + 1).join('/')}/`) }));

  const frame = fillTemplate(THEME, {
    ...sheet,
    language: settings.language ?? 'en',
    windowTitle: path && siteTitle ? `${path} · ${siteTitle}` : path || here,
    styles,
    css: to(options.files.css),
    trail: name && path ? [{ label: siteTitle ?? 'Source', href: to('') }, ...trail] : [],
    here,
    contents: headings.length > 0 && contentsList(headings),
    filesPage: to(folderOf(path) + FILES_PAGE),
    raw: to(source && rawOf(source)),
    content: HOLE,
  });

  const variables = new Map([
    ['TITLE', escapeHtml(options.title ?? here)],
    ['ROOT', rootOf(name ?? '')],
    ['STYLES', styles],
  ]);
  const own = async (file?: string): Promise<string | undefined> =>
    file && (await readText(site, file))?.replace(/@@(\w*)@@/g, (_, key: string) => variables.get(key) ?? '');
  const cut = frame.lastIndexOf(HOLE);
  return (
    ((await own(options.files.header)) ?? frame.slice(0, cut)) +
    sheet.content +
    ((await own(options.files.footer)) ?? frame.slice(cut + 1))
  );
}

/** The site's own Mustache template, with the names that Rocco gives one. */
export async function applyTemplate(
  site: Site,
  path: string,
  page: { name: string; title: string; files: string[] },
  annotated: Annotated,
): Promise<string> {
  const { name, title, files } = page;
  const template = (await readText(site, path)) ?? '';
  const sources = files.map((file) => ({
    path: file,
    basename: posix.basename(file),
    url: linkFrom(name, encodePath(pageOf(file))),
  }));
  const values = {
    title,
    sections: numbered(annotated),
    sources,
    'sources?': sources.length > 1,
    root: rootOf(name),
    styles,
  };
  try {
    // A writer of its own, since the shared one would keep every site's template for ever.
    return fillTemplate(template, values, new Mustache.Writer());
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const [, reason, offset] = /^(.*?)(?: at (\d+))?$/s.exec((error as Error).message) ?? [];
    throw new Problem('invalid', `the template is not valid Mustache: ${reason}`, {
      path,
      line: lineCounter(template)(Number(offset ?? 0)),
    });
  }
}
