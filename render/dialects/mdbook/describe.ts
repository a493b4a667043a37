/** Which files of a book are its pages, and where they go. */

import { describeCommon, isMarkdown, isShownBelow } from '../../site/metadata.js';
import { NOT_FOUND, type Page } from '../../site/page.js';
import type { Arranging, Described, SourceFile } from '../../site/reader.js';
import { decodeText } from '../../text/encoding.js';
import { asFolder, withoutExtension } from '../../text/urls.js';
import { splitChapter } from './chapter.js';
import type { BookConfig } from './config.js';
import { findDoubt, listChapters } from './withholding.js';

type Structure = BookConfig['structure'];

export function selects(path: string, { root, buildFolder }: Structure): boolean {
  const isBuilt = buildFolder.length > root.length && path.startsWith(buildFolder);
  return isShownBelow(root, path) && !isBuilt;
}

export async function describe(file: SourceFile, structure: Structure): Promise<Described> {
  const { path, report } = file;
  if (!isMarkdown(path)) return { files: [{ source: path, output: path.slice(structure.root.length) }] };
  const text = file.size > file.limits.pageBytes ? '' : decodeText(await file.read(), path, report);
  const common = describeCommon({ ...splitChapter(path, text), path, report }, structure.timeZone);
  const doubt = findDoubt(path, text, structure.guards);
  return { pages: [{ ...common, output: outputOf(path, structure), title: '', doubt }] };
}

function outputOf(path: string, { root, movesReadmes }: Structure): string {
  const stem = withoutExtension(path.slice(root.length));
  return `${movesReadmes ? stem.replace(/(^|\/)readme$/i, '$1index') : stem}.html`;
}

/** The summary decides which files are chapters, whatever their extensions. */
export function applySummary(
  { pages, files }: Required<Described>,
  { config }: Arranging<BookConfig>,
): Required<Described> {
  const { structure, summary, notFound } = config;
  const { root, guards } = structure;
  const doubted = new Set(pages.filter(({ doubt }) => doubt).map(({ source }) => source));
  const listed = new Set(
    listChapters(summary, (path) => doubted.has(root + path)).map((path) => root + path),
  );
  const others = files
    .filter(({ source }) => listed.has(source))
    .map(
      ({ source }): Page => ({
        source,
        output: outputOf(source, structure),
        title: '',
        doubt: findDoubt(source, '', guards),
      }),
    );

  const judge = (page: Page): Page => {
    const { source = '' } = page;
    if (listed.has(source)) return isSearched(source, config) ? page : { ...page, leftOutOf: ['search'] };
    if (source === root + notFound) return { ...page, output: NOT_FOUND, title: 'Page not found' };
    return { ...page, isWithheld: true, doubt: undefined };
  };
  return { pages: [...pages, ...others].map(judge), files };
}

function isSearched(source: string, { searched, structure }: BookConfig): boolean {
  const [nearest] = searched
    .filter(([path]) => `${source}/`.startsWith(structure.root + asFolder(path)))
    .sort(([a], [b]) => b.length - a.length);
  return nearest?.[1] ?? true;
}
