/** A source repository as a site: comments as prose, beside the code. */

import { posix } from 'node:path';
import { Problem } from '../../../common/problem.js';
import { type Dialect, type Route, type RoutingContext, renderRoute } from '../../contract/dialect.js';
import { expandSection, reachable } from '../../markup/code/docket.js';
import { readText } from '../../text/source-text.js';
import { parentFolder } from '../../text/urls.js';
import { staticFile } from '../classic/static-files.js';
import { FILES_PAGE, pageName, rawName } from './addresses.js';
import { type Catalog, loadCatalog } from './catalog.js';
import { treeTowards, wholeTree } from './listing.js';
import { article, codePage, docketPage, filesPage } from './page.js';
import { search } from './search.js';
import { type LiterateSettings, literateSettings } from './settings.js';
import { pictures } from './theme.js';

interface Repository {
  context: RoutingContext;
  settings: LiterateSettings;
  catalog: Catalog;
}

export const dialect: Dialect = {
  async resolve(context, name) {
    const repository = await open(context);
    return (
      (await search.resolve(context, name)) ??
      (await pictures.resolve(context, name)) ??
      (await namedRoute(repository, name)) ??
      folderRoute(repository, name) ??
      fileRoute(repository, name)
    );
  },

  async *names(context) {
    const { settings, catalog } = await open(context);
    for (const source of catalog.shown.keys()) yield* [pageName(source), rawName(source)];
    for (const folder of catalog.folders.keys()) yield* [`${folder}index.html`, folder + FILES_PAGE];
    for (const stem of docketStems(catalog)) yield* [`${stem}.html`, `${stem}.md`];
    for (const [name] of settings.joins) yield name;
    yield* await search.names(context);
    for (const path of [...catalog.images, settings.files.css])
      if (path && (await staticFile(context, path))) yield path;
  },

  notFound: async () => undefined,

  buildTarget: async () => ({ folder: 'docs', canOverwrite: false }),

  async inspect(context) {
    const { settings, catalog } = await open(context);
    for (const diagnostic of catalog.diagnostics) context.report(diagnostic);
    for (const stem of docketStems(catalog)) {
      try {
        expandSection(`${stem}.out`, catalog.sections, settings.selection.brackets, context.limits);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        context.report(error.toDiagnostic());
      }
    }
  },
};

async function open(context: RoutingContext): Promise<Repository> {
  return {
    context,
    settings: await context.derive(literateSettings, null),
    catalog: await loadCatalog(context),
  };
}

/** The names of the `.out` sections that are safe to use as file names. */
function docketStems({ sections }: Catalog): string[] {
  return [...sections.keys()]
    .flatMap((name) => /^([^./\\][^\\]*)\.out$/.exec(name)?.[1] ?? [])
    .filter((stem) => posix.normalize(stem) === stem);
}

/** Routes joined pages and docket outputs, which win over all other outputs. */
async function namedRoute(repository: Repository, name: string): Promise<Route | undefined> {
  const { settings, catalog } = repository;
  const joined = settings.joins.find(([each]) => each === name)?.[1];
  if (joined) return codeRoute(repository, name, joined);
  const section = name.replace(/\.(html|md)$/, '.out');
  if (section === name || !catalog.sections.has(section)) return undefined;
  const fragments = reachable(section, catalog.sections, settings.selection.brackets);
  return renderRoute(docketPage, { name, section, fragments }, fragments[0]?.path);
}

function folderRoute({ catalog }: Repository, name: string): Route | undefined {
  const path = parentFolder(name);
  const folder = catalog.folders.get(path);
  if (folder && name === path + FILES_PAGE)
    return renderRoute(filesPage, { name, tree: treeTowards(catalog, path) });
  if (!folder || name !== `${path}index.html`) return undefined;
  return renderRoute(
    article,
    { name, path, source: folder.readme, tree: wholeTree(catalog, path) },
    folder.readme,
  );
}

async function fileRoute(repository: Repository, name: string): Promise<Route | undefined> {
  const { context, settings, catalog } = repository;
  const source = name.replace(/\.html$/, '');
  const shownAs = source === name ? undefined : catalog.shown.get(source);
  if (shownAs === 'markdown') return renderRoute(article, { name, path: source, source }, source);
  if (shownAs === 'code') return codeRoute(repository, name, [source]);
  if (name === settings.files.css || catalog.images.has(name)) return staticFile(context, name);
  const raw = [name, name.replace(/\.txt$/, '')].find(
    (path) => catalog.shown.has(path) && rawName(path) === name,
  );
  return raw ? { kind: 'file', source: raw, isSourceText: true } : undefined;
}

async function codeRoute(
  { context, settings, catalog }: Repository,
  name: string,
  sources: string[],
): Promise<Route> {
  const template = settings.files.template && (await readText(context, settings.files.template));
  const files = template && /\{\{[#^]\s*sources/.test(template) ? [...catalog.shown.keys()] : undefined;
  return renderRoute(codePage, { name, sources, files }, sources[0]);
}
