/** The pages that a repository has beside those of its files: folders, joined pages and docket's outputs. */

import { posix } from 'node:path';
import { getOrAdd } from '../../../common/once.js';
import { type Fragment, groupFragments } from '../../markup/code/docket.js';
import { type Arrangement, type Library, perLibrary } from '../../site/library.js';
import { HOME } from '../../site/page.js';
import type { Arranging } from '../../site/reader.js';
import { folderAbove, parentFolder } from '../../text/urls.js';
import { FILES_PAGE } from './addresses.js';
import type { LiterateConfig } from './config.js';
import type { LiteratePage } from './describe.js';
import { isReadme } from './selection.js';

export interface Folder {
  folders: string[];
  files: string[];
  readme?: LiteratePage;
}

export interface Repository {
  sources: string[];
  /** By prefix: empty, or ending in a slash. */
  folders: Map<string, Folder>;
  sections: Map<string, Fragment[]>;
}

export function arrange(
  pages: LiteratePage[],
  { config }: Arranging<LiterateConfig>,
): Arrangement<LiteratePage> {
  const { folders, sections } = surveyRepository(pages);
  const ofFolders = [...folders].flatMap(([folder, { readme }]): LiteratePage[] => [
    { title: folder, ...readme, output: folder + HOME, kind: 'folder' },
    { title: folder, output: folder + FILES_PAGE, kind: 'files' },
  ]);
  const dockets = docketStems(sections).flatMap((stem) => {
    const source = sections.get(`${stem}.out`)?.[0]?.path;
    return ['html', 'md'].map(
      (type): LiteratePage => ({ source, output: `${stem}.${type}`, title: stem, kind: 'docket' }),
    );
  });
  const joined = config.options.joins.map(
    ([output]): LiteratePage => ({ output, title: output, kind: 'joined' }),
  );
  // A README's first page is the one that links lead to, and a later page wins an output.
  return { pages: [...ofFolders, ...pages, ...dockets, ...joined] };
}

function surveyRepository(all: LiteratePage[]): Repository {
  const pages = all.filter(({ kind }) => kind === 'code' || kind === 'article');
  const folders = new Map<string, Folder>([['', { folders: [], files: [] }]]);
  const folderAt = (prefix: string): Folder =>
    getOrAdd(folders, prefix, () => {
      folderAt(folderAbove(prefix)).folders.push(prefix);
      return { folders: [], files: [] };
    });
  for (const page of pages) {
    const source = page.source as string;
    const folder = folderAt(parentFolder(source));
    if (isReadme(source) && !folder.readme) folder.readme = page;
    else folder.files.push(source);
  }
  const sections = groupFragments(pages.flatMap(({ fragments = [] }) => fragments));
  return { sources: pages.map(({ source }) => source as string), folders, sections };
}

export const repositoryOf = perLibrary(({ pages }: Library<LiterateConfig, LiteratePage>) =>
  surveyRepository(pages),
);

/** The names of the `.out` sections that are safe to use as file names. */
export function docketStems(sections: Repository['sections']): string[] {
  return [...sections.keys()]
    .flatMap((name) => /^([^./\\][^\\]*)\.out$/.exec(name)?.[1] ?? [])
    .filter((stem) => posix.normalize(stem) === stem);
}
