import { defineRule, type Site } from '../../engine/dialect.js';
import { decodeText, isBinary } from '../../markup/text.js';
import { encodePath, folderOf, linkFrom, localLink } from '../../markup/urls.js';
import { pageOf } from './names.js';
import { options } from './options.js';
import { isCandidate, isReadme, kindOf } from './selection.js';

/** Where a link to a path should lead. Those who link to it depend on this alone. */
const targetOf = defineRule('literate/target', async (site, path: string) => {
  const { selection } = await site.derive(options, null);
  const bare = path.replace(/\/$/, '');
  if ((await site.tree.kind(bare)) === 'folder') return bare && `${bare}/`;
  const isReadable =
    isCandidate(path, selection) && ((await site.tree.size(path)) ?? 0) <= site.limits.pageBytes;
  const bytes = isReadable ? await site.tree.read(path) : undefined;
  if (
    !bytes ||
    isBinary(bytes) ||
    !kindOf(
      path,
      decodeText(bytes, path, () => {}),
      selection,
    )
  )
    return path;
  return isReadme(path) ? folderOf(path) : pageOf(path);
});

/** Takes the links of `source`, which lead to files of the repository, to their pages. `name` is the output that shows it. */
export function linkRewriter(site: Site, source: string, name: string): (href: string) => Promise<string> {
  return async (href) => {
    const link = localLink(source, href);
    return link ? linkFrom(name, encodePath(await site.derive(targetOf, link.path))) + link.suffix : href;
  };
}
