import { posix } from 'node:path';
import type { Diagnostic } from '../../../common/problem.js';
import { warning } from '../../../common/problem.js';
import type { FolderNode } from '../../site/folders.js';
import { arrangeByFolder } from '../../site/folders.js';
import { locateSetting } from '../../site/setting-lines.js';
import type { FieldValue } from '../../text/data/fields.js';
import { isTable } from '../../text/data/fields.js';
import type { Arrangement, ManualPage, NavNode } from '../common/manual/model.js';
import { capitalise } from '../common/manual/terms.js';
import type { MkDocsSettings } from './settings.js';

/** MkDocs's title for a file or folder: its words, with a capital if it has none. */
export function titleFromName(name: string): string {
  const words = name.replace(/[-_]/g, ' ');
  return words === words.toLowerCase() ? capitalise(words) : words;
}

/** The `nav` setting, or else the folders. A title in `nav` replaces the page's own. */
export function arrange(pages: ManualPage[], settings: MkDocsSettings): Arrangement {
  const { root, nav, path, text } = settings;
  const bySource = new Map(pages.map((page) => [page.source?.slice(root.length), page]));
  const diagnostics: Diagnostic[] = [];

  function toNode(target: FieldValue, title?: string): NavNode[] {
    if (isTable(target))
      return title
        ? [{ title, children: toNode(target) }]
        : Object.entries(target).flatMap(([key, value]) => toNode(value, key));
    if (Array.isArray(target))
      return [{ title: title ?? '', children: target.flatMap((item) => toNode(item)) }];
    const file = posix.normalize(target.trim().normalize('NFC'));
    const page = bySource.get(file);
    if (page) return [{ title: Object.assign(page, title && { title }).title, page }];
    if (/^(\w+:|\/)/.test(target)) return [{ title: title ?? target, url: target.replace(/^\/(?!\/)/, '') }];
    // A folder stands for its pages, as it does with the literate-nav plugin.
    const children = file.endsWith('/') ? implied(pages, root + file) : [];
    if (children.length > 0) return [{ title: title ?? titleFromName(posix.basename(file)), children }];
    diagnostics.push(
      warning(
        `the nav entry ${target} is not in the site`,
        locateSetting({ path, text, line: 1 }, target, 'nav'),
      ),
    );
    return [];
  }

  return { pages, diagnostics, nav: nav?.flatMap((item) => toNode(item)) ?? implied(pages, root) };
}

/** A folder's index first, then its files by name, then its folders. */
function implied(pages: ManualPage[], folder: string): NavNode[] {
  const rank = ({ path, children }: FolderNode): number =>
    children ? 2 : Number(!/(^|\/)(index|README)\.\w+$/.test(path));
  const below = pages.filter(({ source }) => source?.startsWith(folder));
  const compare = (a: FolderNode, b: FolderNode): number => rank(a) - rank(b) || (a.path < b.path ? -1 : 1);
  return (
    arrangeByFolder(below, {
      pathOf: ({ source = '' }) => source.slice(folder.length),
      folderTitle: titleFromName,
      compare,
    }).children ?? []
  );
}
