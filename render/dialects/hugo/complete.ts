/** Finishes a Hugo site's pages and files with what the sections above them decide. */

import { posix } from 'node:path';
import { getOrAdd } from '../../../common/once.js';
import { warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import type { Arranging, Described } from '../../site/reader.js';
import type { Table } from '../../text/data/data.js';
import { asTable, asText, entriesOf, tableOf } from '../../text/data/data.js';
import { inherit } from './cascade.js';
import { withLowerCaseKeys } from './config-files.js';
import { UNREADABLE } from './describe.js';
import { applyFrontMatter } from './front-matter.js';
import type { HugoConfig, HugoFile, HugoPage, Structure } from './model.js';
import { addImplicitSections, ContentTree, placeFile } from './tree.js';

interface Finished {
  key: string;
  page: HugoPage;
}

/** A described page outlives an edit to another, so it is finished again only if what it inherits has changed. */
const finishedPages = new WeakMap<HugoPage, Finished>();
const ownValues = new WeakMap<HugoPage, Table>();

const valuesOf = (page: HugoPage): Table =>
  getOrAdd(ownValues, page, () => asTable(withLowerCaseKeys(page.params)));

export function completeHugoSite(
  described: Required<Described<HugoPage>>,
  { config, report }: Arranging<HugoConfig>,
): Required<Described<HugoPage>> {
  const { structure } = config;
  const tree = new ContentTree(described.pages);
  const isResource = (page: HugoPage): boolean => tree.isInBundle(page);
  const standalone = described.pages.filter((page) => !isResource(page));
  reportUnreadable(standalone, report);

  const pages = addImplicitSections(standalone, tree, structure).map((page) => finish(page, tree, structure));
  const finished = new ContentTree(pages);
  const files = described.files.flatMap((file: HugoFile) => {
    if (file.path === undefined) return file;
    const owner = finished.findOwner(file.path, file.language ?? structure.defaultLanguage);
    const isOff = structure.languages[file.language ?? ''] === null;
    return owner && !isOff && (owner.source || !owner.isWithheld) ? placeFile(file, owner) : [];
  });
  const resources = described.pages
    .filter(isResource)
    .map((page) => ({ ...page, isWithheld: true, isBundle: false }));
  return { pages: [...pages.map((page) => ({ ...page, isBundle: false })), ...resources], files };
}

function finish(page: HugoPage, tree: ContentTree, structure: Structure): HugoPage {
  const branches = [...tree.above(page), page].filter(({ kind }) => kind !== 'page');
  const cascades = [
    ...branches.map((each) => valuesOf(each).cascade).reverse(),
    structure.hugo?.byLanguage[page.language]?.cascade,
    structure.hugo?.cascade,
  ];
  const inherited = inherit(page, cascades);
  const sections = branches
    .filter(({ kind }) => kind !== 'home')
    .map((each) => ({ path: each.path, name: asText(valuesOf(each).slug) ?? each.title }));
  const faulty = branches.find((each) => each.isFaulty && each !== page)?.source;

  const key = JSON.stringify([inherited, sections, faulty]);
  const known = finishedPages.get(page);
  if (known?.key === key) return known.page;
  const values = tableOf([...entriesOf(inherited), ...entriesOf(valuesOf(page))]);
  const finished = applyFrontMatter(page, values, sections, structure);
  if (faulty)
    finished.doubt = {
      message:
        'the faults of this front matter may hide a cascade of drafts, so the pages below it are not published',
      location: { path: faulty },
    };
  finishedPages.set(page, { key, page: finished });
  return finished;
}

/** One warning for each format, on its first file. */
function reportUnreadable(pages: HugoPage[], report: Reporter): void {
  const byFormat = new Map<string, string[]>();
  for (const { source = '' } of pages)
    if (UNREADABLE.test(source)) getOrAdd(byFormat, posix.extname(source), () => []).push(source);
  for (const [extension, [path, ...others]] of byFormat) {
    const which = others.length > 0 ? `this file and ${others.length} more are` : 'this file is';
    report(warning(`lazypress cannot make pages of ${extension} files, so ${which} not published`, { path }));
  }
}
