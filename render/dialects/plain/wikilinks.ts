import { posix } from 'node:path';
import { slug } from 'github-slugger';
import type { RenderContext } from '../../contract/rule.js';
import { defineRule } from '../../contract/rule.js';
import type { BodyOptions } from '../../markup/markup.js';
import { PAGE_PATTERN } from '../../markup/registry.js';
import { NameIndex, nameKey } from '../../site/names.js';
import { encodePath, parentFolder } from '../../text/urls.js';

/** Every file's path, by its lower-case name. A page's name is without its extension. It reads folders, and no file. */
const filesByName = defineRule('plain/files-by-name', async ({ tree }, _: null) => {
  const files = new Map<string, string[]>();
  const folders = [''];
  for (const folder of folders) {
    for (const { name, kind } of await tree.list(folder.slice(0, -1))) {
      if (name.startsWith('.') || name === '_drafts') continue;
      const key = nameKey(name.replace(PAGE_PATTERN, ''));
      if (kind === 'folder') folders.push(`${folder}${name}/`);
      else if (!files.get(key)?.push(folder + name)) files.set(key, [folder + name]);
    }
  }
  return Object.fromEntries(files);
});

const namedFile = defineRule(
  'plain/named-file',
  async (context, { target, folder }: { target: string; folder: string }) => {
    const [files, name] = [await context.derive(filesByName, null), nameKey(posix.basename(target))];
    const index = new NameIndex<string>();
    for (const path of Object.hasOwn(files, name) ? (files[name] as string[]) : [])
      index.add(path.replace(PAGE_PATTERN, ''), path);
    return index.find(target, folder);
  },
);

/** `link` gives the address for a path from the site's root. */
export function wikilinkResolver(
  context: RenderContext,
  source: string,
  link: (href: string) => Promise<string>,
): BodyOptions['wikilink'] {
  return async (typed) => {
    const [name = '', heading] = typed.split('#');
    const path = name
      ? await context.derive(namedFile, {
          target: name.replace(PAGE_PATTERN, ''),
          folder: parentFolder(source),
        })
      : source;
    return path && link(`/${encodePath(path)}${heading ? `#${encodePath(slug(heading))}` : ''}`);
  };
}
