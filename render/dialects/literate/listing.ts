import { posix } from 'node:path';
import { escapeHtml } from '../../text/escape.js';
import { encodePath, relativeUrl } from '../../text/urls.js';
import { pageName } from './addresses.js';
import type { Repository } from './arrange.js';

/** A node of the file tree. A folder without `inside` is shown as a link to its own page. */
export interface Branch {
  path: string;
  inside?: Branch[];
  isOpen?: boolean;
}

const OPEN_WHOLE_UP_TO = 40;

/** The file tree below a folder, fully expanded. */
export function wholeTree(repository: Repository, prefix: string): Branch[] {
  const isOpen = repository.sources.length <= OPEN_WHOLE_UP_TO;
  return branches(repository, prefix, (path) => ({ path, isOpen, inside: wholeTree(repository, path) }));
}

/** The file tree from the root, expanded only along the path to `target`. */
export function treeTowards(repository: Repository, target: string, prefix = ''): Branch[] {
  return branches(repository, prefix, (path) =>
    target.startsWith(path)
      ? { path, isOpen: true, inside: treeTowards(repository, target, path) }
      : { path },
  );
}

function branches({ folders }: Repository, prefix: string, ofFolder: (path: string) => Branch): Branch[] {
  const folder = folders.get(prefix);
  return [...(folder?.folders ?? []).map(ofFolder), ...(folder?.files ?? []).map((path) => ({ path }))];
}

/** Renders the file tree, with links relative to the output `from`. */
export function renderTree(tree: Branch[], from: string): string {
  const items = tree.map(({ path, inside, isOpen }) => {
    const isFolder = path.endsWith('/');
    const href = relativeUrl(from, encodePath(isFolder ? path : pageName(path)));
    const link = `<a href="${href}">${escapeHtml(posix.basename(path))}${isFolder ? '/' : ''}</a>`;
    return inside
      ? `<li><details${isOpen ? ' open' : ''}><summary>${link}</summary>${renderTree(inside, from)}</details></li>\n`
      : `<li>${link}</li>\n`;
  });
  return `<ul>\n${items.join('')}</ul>`;
}
