/** What Jekyll's own tags and rules ask about a site, beside the view that templates have. */

import { posix } from 'node:path';
import type { Rule } from '../../contract/rule.js';
import { perLibrary } from '../../site/library.js';
import { defineLibraryQuery } from '../../site/open-library.js';
import { HOME } from '../../site/page.js';
import { directoryOf } from '../../site/view.js';
import type { PageId } from '../../templates/view.js';
import { withoutExtension } from '../../text/urls.js';
import type { JekyllLibrary } from './arrange.js';
import type { Entry, JekyllPage } from './entry.js';

const defineJekyllQuery = <Input, Answer>(
  name: string,
  answer: (library: JekyllLibrary, input: Input) => Answer,
): Rule<Input, Answer> => defineLibraryQuery(`jekyll/${name}`, answer);

export const entryById = defineJekyllQuery('entry', (library, id: PageId): Entry | undefined => {
  const found = directoryOf(library).byId.get(id) as Entry | undefined;
  return found && { id, source: found.source, path: found.path, url: found.url, output: found.output };
});

export const losesHeading = defineJekyllQuery('loses-heading', (library, id: PageId) =>
  Boolean((directoryOf(library).byId.get(id) as JekyllPage | undefined)?.losesHeading),
);

export const idAt = defineJekyllQuery('id', ({ pageAt }, output: string) => pageAt.get(output)?.id);

const ranksOf = perLibrary(({ pages }: JekyllLibrary) => new Map(pages.map(({ id }, at) => [id, at])));

export const isRenderedBefore = defineJekyllQuery('order', (library, [first, second]: [PageId, PageId]) => {
  const ranks = ranksOf(library);
  return (ranks.get(first) ?? Infinity) < (ranks.get(second) ?? Infinity);
});

/** Of the things that one file is, its folder's page wins, then its own page, and then the file. */
const urlsByPath = perLibrary(({ files, pages }: JekyllLibrary) => {
  const own = pages.filter(({ id }) => !id.includes('#'));
  const ofFolders = pages.filter(({ id }) => id.endsWith('#index'));
  return new Map([...(files as Entry[]), ...own, ...ofFolders].map(({ path, url }) => [path, url]));
});

export const urlOfPath = defineJekyllQuery('url', (library, path: string) => urlsByPath(library).get(path));

/** A post by its file's name, which may have folders before it. */
export const urlOfPost = defineJekyllQuery('post-url', ({ collections }, name: string) => {
  const find = (wanted: string): Entry | undefined =>
    collections
      .get('posts')
      ?.findLast(({ path }) => `/${withoutExtension(path).replace('_posts/', '')}`.endsWith(`/${wanted}`));
  return (find(name.replace(/^\//, '')) ?? find(posix.basename(name)))?.url;
});

/** Whether something is at a path from the root, in any of the ways that the router would find it. */
export const isServed = defineJekyllQuery('has-output', (library, path: string) =>
  [path, `${path}.html`, posix.join(path, HOME)].some((output) => library.has(output)),
);
