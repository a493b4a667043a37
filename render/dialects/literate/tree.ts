import { posix } from 'node:path';
import { escapeHtml } from '../../markup/escape.js';
import { encodePath, linkFrom } from '../../markup/urls.js';
import type { Catalog } from './catalog.js';
import { pageOf } from './names.js';

/** A folder that has no `inside` is shown as a link to its own page. */
export interface Branch {
  path: string;
  inside?: Branch[];
  isOpen?: boolean;
}

const OPEN_WHOLE_UP_TO = 40;

/** Everything below a folder. */
export function wholeTree(catalog: Catalog, prefix: string): Branch[] {
  const isOpen = catalog.shown.size <= OPEN_WHOLE_UP_TO;
  return branches(catalog, prefix, (path) => ({ path, isOpen, inside: wholeTree(catalog, path) }));
}

/** The tree from its root, opened only along the way to one folder. */
export function treeTowards(catalog: Catalog, target: string, prefix = ''): Branch[] {
  return branches(catalog, prefix, (path) =>
    target.startsWith(path) ? { path, isOpen: true, inside: treeTowards(catalog, target, path) } : { path },
  );
}

function branches({ folders }: Catalog, prefix: string, ofFolder: (path: string) => Branch): Branch[] {
  const folder = folders.get(prefix);
  return [...(folder?.folders ?? []).map(ofFolder), ...(folder?.files ?? []).map((path) => ({ path }))];
}

/** `from` is the output that it is shown in. */
export function renderTree(tree: Branch[], from: string): string {
  const items = tree.map(({ path, inside, isOpen }) => {
    const isFolder = path.endsWith('/');
    const href = linkFrom(from, encodePath(isFolder ? path : pageOf(path)));
    const link = `<a href="${href}">${escapeHtml(posix.basename(path))}${isFolder ? '/' : ''}</a>`;
    return inside
      ? `<li><details${isOpen ? ' open' : ''}><summary>${link}</summary>${renderTree(inside, from)}</details></li>\n`
      : `<li>${link}</li>\n`;
  });
  return `<ul>\n${items.join('')}</ul>`;
}
