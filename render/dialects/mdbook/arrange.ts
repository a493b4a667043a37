/** A book's order and sidebar, which are its summary's. */

import { warning } from '../../../common/problem.js';
import type { Arrangement } from '../../site/library.js';
import type { NavNode } from '../../site/navigation.js';
import { HOME, NOT_FOUND, type Page } from '../../site/page.js';
import type { Arranging } from '../../site/reader.js';
import type { BookConfig } from './config.js';
import type { SummaryEntry } from './summary.js';

/** The summary gives each chapter its title. The first chapter is also the home page. */
export function arrange(published: Page[], { config, paths, report }: Arranging<BookConfig>): Arrangement {
  const { root } = config.structure;
  const sources = new Set(paths);
  const bySource = new Map(published.map((page) => [page.source, page]));
  const chapters = new Map<string, Page>();

  function toNodes({ title, path, number, line, children }: SummaryEntry): NavNode[] {
    const page = bySource.get(root + path);
    const isMissing = path !== undefined && !sources.has(root + path);
    // A chapter that is kept back leaves no title behind.
    if (path && !page && !isMissing) return children.flatMap(toNodes).filter((node) => node.page);
    if (page) chapters.set(page.output, { ...page, title });
    if (isMissing)
      report(warning(`the chapter ${path} is not in the site`, { path: `${root}SUMMARY.md`, line }));
    return [
      { title, page, number: config.hasNumbers ? number : undefined, children: children.flatMap(toNodes) },
    ];
  }

  const nav = config.summary.flatMap(toNodes);
  const [first] = chapters.values();
  if (first && !chapters.has(HOME)) chapters.set(HOME, { ...first, output: HOME });
  const notFound = published.filter(({ output }) => output === NOT_FOUND && !chapters.has(output));
  return { pages: [...chapters.values(), ...notFound], redirects: config.redirects, navigation: () => nav };
}
