/** A source repository as a site: comments as prose, beside the code. */
import { posix } from 'node:path';
import { type Dialect, Problem, type Route, rendered, type SiteContext } from '../../engine/dialect.js';
import { expandSection, reachable } from '../../markup/code/docket.js';
import { readText } from '../../markup/text.js';
import { folderOf } from '../../markup/urls.js';
import { staticFile } from '../static-files.js';
import { type Catalog, catalogSurvey } from './catalog.js';
import { FILES_PAGE, pageOf, rawOf } from './names.js';
import { type Options, options } from './options.js';
import { article, codePage, docketPage, filesPage } from './outputs.js';
import { treeTowards, wholeTree } from './tree.js';

interface Repository {
  site: SiteContext;
  settings: Options;
  catalog: Catalog;
}

export const dialect: Dialect = {
  detect: async () => false,

  async resolve(site, name) {
    const repository = await open(site);
    return (
      (await namedRoute(repository, name)) ?? folderRoute(repository, name) ?? fileRoute(repository, name)
    );
  },

  async *names(site) {
    const { settings, catalog } = await open(site);
    for (const source of catalog.shown.keys()) yield* [pageOf(source), rawOf(source)];
    for (const folder of catalog.folders.keys()) yield* [`${folder}index.html`, folder + FILES_PAGE];
    for (const stem of docketStems(catalog)) yield* [`${stem}.html`, `${stem}.md`];
    for (const [name] of settings.joins) yield name;
    for (const path of [...catalog.images, settings.files.css])
      if (path && (await staticFile(site, path))) yield path;
  },

  notFound: async () => undefined,

  destination: async () => ({ folder: 'docs', holdsOldOutput: false }),

  async inspect(site) {
    const { settings, catalog } = await open(site);
    for (const diagnostic of catalog.diagnostics) site.report(diagnostic);
    for (const stem of docketStems(catalog)) {
      try {
        expandSection(`${stem}.out`, catalog.sections, settings.selection.brackets, site.limits);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        site.report(error.toDiagnostic());
      }
    }
  },
};

async function open(site: SiteContext): Promise<Repository> {
  const settings = await site.derive(options, null);
  const { selection, files } = settings;
  const own = Object.values(files).flatMap((path) => (path ? `/${path.replace(/[^\w/]/g, '\\$&')}` : []));
  return {
    site,
    settings,
    catalog: await site.survey(catalogSurvey, { ...selection, exclude: [...selection.exclude, ...own] }),
  };
}

/** The sections that are outputs, where their names are fit for files. */
function docketStems({ sections }: Catalog): string[] {
  return [...sections.keys()]
    .flatMap((name) => /^([^./\\][^\\]*)\.out$/.exec(name)?.[1] ?? [])
    .filter((stem) => posix.normalize(stem) === stem);
}

/** The outputs that the site has asked for by name, which come before all others. */
async function namedRoute(repository: Repository, name: string): Promise<Route | undefined> {
  const { settings, catalog } = repository;
  const joined = settings.joins.find(([each]) => each === name)?.[1];
  if (joined) return codeRoute(repository, name, joined);
  const section = name.replace(/\.(html|md)$/, '.out');
  if (section === name || !catalog.sections.has(section)) return undefined;
  const fragments = reachable(section, catalog.sections, settings.selection.brackets);
  return rendered(docketPage, { name, section, fragments }, fragments[0]?.path);
}

function folderRoute({ catalog }: Repository, name: string): Route | undefined {
  const path = folderOf(name);
  const folder = catalog.folders.get(path);
  if (folder && name === path + FILES_PAGE)
    return rendered(filesPage, { name, tree: treeTowards(catalog, path) });
  if (!folder || name !== `${path}index.html`) return undefined;
  return rendered(
    article,
    { name, path, source: folder.readme, tree: wholeTree(catalog, path) },
    folder.readme,
  );
}

async function fileRoute(repository: Repository, name: string): Promise<Route | undefined> {
  const { site, settings, catalog } = repository;
  const source = name.replace(/\.html$/, '');
  const shownAs = source === name ? undefined : catalog.shown.get(source);
  if (shownAs === 'markdown') return rendered(article, { name, path: source, source }, source);
  if (shownAs === 'code') return codeRoute(repository, name, [source]);
  if (name === settings.files.css || catalog.images.has(name)) return staticFile(site, name);
  const raw = [name, name.replace(/\.txt$/, '')].find(
    (path) => catalog.shown.has(path) && rawOf(path) === name,
  );
  return raw ? { kind: 'file', source: raw, isSourceText: true } : undefined;
}

async function codeRoute(
  { site, settings, catalog }: Repository,
  name: string,
  sources: string[],
): Promise<Route> {
  const template = settings.files.template && (await readText(site, settings.files.template));
  const files = template && /\{\{[#^]\s*sources/.test(template) ? [...catalog.shown.keys()] : undefined;
  return rendered(codePage, { name, sources, files }, sources[0]);
}
