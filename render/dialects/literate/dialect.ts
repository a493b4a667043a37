/** A source repository as a site: comments as prose, beside the code. */

import { Problem } from '../../../common/problem.js';
import { type Dialect, type Route, renderRoute } from '../../contract/dialect.js';
import type { RenderContext } from '../../contract/rule.js';
import { feedFolders, feeds } from '../../generators/feeds/feeds.js';
import { pictures } from '../../generators/pictures/pictures.js';
import { search } from '../../generators/search/search.js';
import { sitemap } from '../../generators/sitemap.js';
import { type Brackets, expandSection, reachable } from '../../markup/code/docket.js';
import { defineDialect } from '../../site/dialect.js';
import type { Library } from '../../site/library.js';
import { openLibrary } from '../../site/open-library.js';
import { isHidden, parentFolder, withoutExtension } from '../../text/urls.js';
import type { Repository } from './arrange.js';
import { arrange, docketStems, repositoryOf } from './arrange.js';
import { type LiterateConfig, loadLiterateConfig } from './config.js';
import { describe, IMAGE_FILE, type LiteratePage } from './describe.js';
import { treeTowards, wholeTree } from './listing.js';
import { article, codePage, docketPage, filesPage, renderBody } from './page.js';
import { isCandidate } from './selection.js';

type Site = Library<LiterateConfig, LiteratePage>;

const shared = defineDialect<LiterateConfig, LiteratePage>({
  name: 'literate',
  buildFolder: 'docs',
  loadConfig: loadLiterateConfig,
  selects: (path, structure) =>
    isCandidate(path, structure) || path === structure.css || (IMAGE_FILE.test(path) && !isHidden(path)),
  describe,
  arrange,
  renderBody,
  route,
  generators: [search, pictures, sitemap, feeds()],
});

export const dialect: Dialect = {
  ...shared,
  async inspect(context) {
    await shared.inspect(context);
    const library = await openLibrary<Site>(context);
    checkDockets(context, repositoryOf(library), library.config.structure.brackets);
  },
};

function checkDockets(context: RenderContext, { sections }: Repository, brackets: Brackets): void {
  for (const stem of docketStems(sections)) {
    try {
      expandSection(`${stem}.out`, sections, brackets, context.limits);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      context.report(error.toDiagnostic());
    }
  }
}

function route({ kind, source, output }: LiteratePage, library: Site): Route {
  const { options, listsSources } = library.config;
  const folder = parentFolder(output);
  const repository = repositoryOf(library);
  if (kind === 'files') return renderRoute(filesPage, { output, tree: treeTowards(repository, folder) });
  if (kind === 'article' || kind === 'folder') {
    const shown =
      kind === 'folder' ? { path: folder, tree: wholeTree(repository, folder) } : { path: source ?? '' };
    return renderRoute(article, { ...shown, output, source, hasFeed: feedFolders(library).has('') }, source);
  }
  if (kind === 'docket') {
    const section = `${withoutExtension(output)}.out`;
    const fragments = reachable(section, repository.sections, options.selection.brackets);
    return renderRoute(docketPage, { output, section, fragments }, source);
  }
  const sources = options.joins.find(([each]) => each === output)?.[1] ?? [source as string];
  const files = listsSources ? repository.sources : undefined;
  return renderRoute(codePage, { output, sources, files }, sources[0]);
}
